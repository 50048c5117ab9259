from pathlib import Path

SAMPLE = Path(__file__).parents[2] / "examples" / "words.txt"


def test_the_report_plots_every_step_and_escapes_words(cli, tmp_path):
    (tmp_path / "in.txt").write_text(SAMPLE.read_text() + "9 <img>ing\n")
    cli("morphs", tmp_path / "in.txt", "--method", "argamon", "--steps", 3, "-o", tmp_path / "out.html")
    page = (tmp_path / "out.html").read_text()
    assert len(page.split('<polyline points="')[1].split('"')[0].split()) == 4
    assert "<img" not in page
    assert "&lt;img&gt;ing" in page
