"""The score of a doc and of its spans."""

from pathlib import Path

from messages import HE
from spacy.tokens import Doc, DocBin

from spacy_semitic.components.pipeline import blank


def test_scores_travel_with_their_texts():
    nlp = blank("he")
    nlp.add_pipe("term_clusters").fit(nlp.tokenizer.pipe(HE))
    doc = nlp("שכחתי את הסיסמה. ג'ירפות ופינגווינים")
    known, strange = (span._.cluster_score for span in doc.sents)
    assert known == doc[:1]._.cluster_score == nlp("שכחתי את הסיסמה.")._.cluster_score
    assert 1 >= known > strange == doc[1:-1]._.cluster_score >= 0
    (stored,) = DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(nlp.vocab)
    assert (
        stored._.cluster_score
        == Doc.from_docs([doc, nlp(HE[0])])[: len(doc)]._.cluster_score
        == doc._.cluster_score
    )
    (old,) = DocBin().from_disk(Path(__file__).parents[1] / "stored/1/docs.spacy").get_docs(nlp.vocab)
    assert old._.cluster_score is None and old._.cluster is not None
