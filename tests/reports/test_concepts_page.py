import toy_corpus


def test_the_report_draws_each_concept_and_text_stays_text(cli, tmp_path):
    file = tmp_path / "corpus.txt"
    file.write_text("\n".join(f"<b>& {line}" for line in toy_corpus.sentences(600)), "utf-8")
    assert cli("concepts", file, "--word", "סוס", "-o", tmp_path / "a.html").returncode == 0
    page = (tmp_path / "a.html").read_text("utf-8")
    assert (page.count("<svg"), page.count("<text"), page.count("<path"), page.count("<mark>")) == (
        1,
        6,
        15,
        6,
    )
    assert "<b>" not in page and "&lt;b&gt;&amp;" in page
