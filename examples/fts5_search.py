"""Plain SQLite FTS5 with a column for each level, so that a closer match scores higher."""

import sqlite3

from spacy_semitic import Analyzer

documents = ["הילדים התכתבו", "קיבלתי שני מכתבים", "המכתב הגיע אתמול", "בתי הספר נסגרו", "ספר על הבית"]
analyzers = {level: Analyzer("he", level) for level in ("base", "lemma", "root")}

database = sqlite3.connect(":memory:")
# The ascii tokenizer leaves other scripts alone. With these characters, 3.5 and example.co.il stay whole too.
database.execute(
    """CREATE VIRTUAL TABLE texts USING fts5 (
        text UNINDEXED, base, lemma, root, tokenize = "ascii tokenchars '.,:/@-_'"
    )"""
)
database.executemany(
    "INSERT INTO texts VALUES (?, ?, ?, ?)",
    ((text, *(" ".join(analyzer(text)) for analyzer in analyzers.values())) for text in documents),
)


def quoted(text: str) -> str:
    """In quotes, no character of a term is an operator."""
    return '"' + text.replace('"', '""') + '"'


def search(query: str, phrase: bool = False) -> list[str]:
    if phrase:
        tests = ["lemma : " + quoted(" ".join(analyzers["lemma"](query)))]
    else:
        tests = [
            f"{level} : {quoted(term)}" for level, analyzer in analyzers.items() for term in analyzer(query)
        ]
    select = "SELECT text FROM texts WHERE texts MATCH ? ORDER BY bm25(texts) LIMIT 10"
    return [text for (text,) in database.execute(select, [" OR ".join(tests) or '""'])]


print(search("מכתב"))
print(search("בית ספר", phrase=True))
