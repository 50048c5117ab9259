"""Measure prefixes, roots, lemmas, tags and suffixes against gold CoNLL-U."""

import argparse
from collections.abc import Iterator
from typing import Any

from ..errors import SemiticError
from ..io.source import Source
from ..io.units import peek_language
from ..reports.tables import write_csv, write_jsonl, write_table
from . import options, pipelines


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_input(parser, "CoNLL-U")
    options.add_output(parser, ("table", "jsonl", "csv"))
    pipelines.add_arguments(parser)


def run(args: argparse.Namespace) -> None:
    form = options.output_format(args)
    results = list(_measure(args))
    if form == "jsonl":
        write_jsonl(args.output, results)
    else:
        header = [name for name in results[0] if any(result[name] is not None for result in results)]
        write = write_csv if form == "csv" else write_table
        write(args.output, header, ([result[name] for name in header] for result in results))


def _measure(args: argparse.Namespace) -> Iterator[dict[str, Any]]:
    files, pipeline = options.input_files(args), pipelines.Pipelines(args)

    from spacy.training import Example

    from ..components import scorers
    from ..components.corpus import grammar_of, read_docs

    with options.reading(args, files) as reader:
        for path in files:
            source = Source(reader, path)
            nlp = pipeline(pipeline.lang or peek_language(source) or "he")
            gold = list(read_docs(nlp, source, grammar_of(nlp)))
            if path in reader.skipped:
                continue
            examples = list(map(Example, nlp.pipe(doc.text for doc in gold), gold))
            scores = scorers.score_prefixes(examples) | scorers.score_roots(examples)
            scores |= scorers.score_morphology(examples)
            if scores["prefixes_acc"] is None:
                raise SemiticError(f"{source.name} has no annotated words: evaluate reads CoNLL-U")
            rounded = {name: score and round(score, 4) for name, score in scores.items()}
            yield (({"file": source.name} if len(files) > 1 else {}) | {"sentences": len(gold)} | rounded)
