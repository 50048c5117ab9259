"""Users' files as Docs to learn from or to measure against."""

from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc, DocBin
from spacy.training import Example
from spacy.util import registry

from ..io.formats.treebank import GoldToken, gold_tokens, read_sentences
from ..io.reader import Reader, display_name, find_files
from ..io.units import Unit, read_units
from ..lang import LANGUAGES
from ..text.grammar import Grammar, parse_sequences, split
from . import records


def read_docs(nlp: Language, units: Iterator[Unit], path: str, grammar: Grammar) -> Iterator[Doc]:
    """Like ``read_texts``, with raw lines tokenised."""
    texts = read_texts(nlp, units, path, grammar)
    return (nlp.make_doc(text) if isinstance(text, str) else text for text in texts)


def read_texts(nlp: Language, units: Iterator[Unit], path: str, grammar: Grammar) -> Iterator[Doc | str]:
    """Yield a CoNLL-U file's sentences with their gold annotation, or another file's lines as they are."""
    head = []
    for unit in units:
        head.append(unit)
        if unit.text.strip() and not unit.text.lstrip().startswith("#"):
            break
    lines = (unit.text for unit in chain(head, units))
    if head and (".conll" in path.lower() or (head[-1].text.count("\t") >= 9 and head[-1].text[:1] == "1")):
        for tokens in gold_tokens(list(read_sentences(lines, display_name(path))), nlp.lang or "", grammar):
            yield _gold_doc(nlp, tokens, grammar)
    else:
        yield from filter(str.strip, lines)


def grammar_of(nlp: Language) -> Grammar:
    """Return the prefixes that a pipeline cuts: the user's list, its language's, or none."""
    listed = next((c["prefixes"] for c in nlp.config["components"].values() if c.get("prefixes")), None)
    return Grammar(
        nlp.lang or "", parse_sequences(listed) if listed else None if nlp.lang in LANGUAGES else ()
    )


@registry.readers("spacy_semitic.Corpus.v1")
def create_corpus(path: Path | None) -> Callable[[Language], Iterator[Example]]:
    """Read a file or a folder of raw text, CoNLL-U or DocBins. With no path there are no examples."""

    def examples(nlp: Language) -> Iterator[Example]:
        grammar = grammar_of(nlp)
        for name in find_files([path] if path else []):
            if name.endswith(".spacy"):
                docs = DocBin().from_disk(name).get_docs(nlp.vocab)
            else:
                docs = read_docs(nlp, read_units(Reader(lang=nlp.lang), name), name, grammar)
            yield from (Example(nlp.make_doc(doc.text), doc) for doc in docs)

    return examples


def _gold_doc(nlp: Language, tokens: list[GoldToken], grammar: Grammar) -> Doc:
    ends = [token.start + len(token.text) for token in tokens]
    spaces = [end < token.start for end, token in zip(ends, tokens[1:], strict=False)] + [False]
    doc = Doc(nlp.vocab, [token.text for token in tokens], spaces[: len(tokens)])
    for token, gold in zip(doc, tokens, strict=True):
        if gold.cut is not None:
            records.set_prefixes(token, split(gold.text, grammar.word(gold.text), gold.cut)[1])
        if gold.root is not None and nlp.lang in LANGUAGES:
            records.set_root(token, gold.root if len(gold.root) > 2 else None)
    return doc
