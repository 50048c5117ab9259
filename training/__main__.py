"""Rebuild the bundled models: ``python -m training SOURCES``."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from spacy_semitic.errors import SemiticError
from spacy_semitic.io.atomic import replacing
from spacy_semitic.lang import LANGUAGES
from spacy_semitic.models.store import BUNDLED, Model

from . import (
    author_number,
    baseline,
    cluster_models,
    lemma_vectors,
    morphology_model,
    paper_models,
    synonym_sets,
)
from .sources import LICENCE, Sources

#: Each model's builder and languages. A model may use those above it.
BUILDERS: dict[str, tuple[Callable[[Sources, str], Model], list[str]]] = {
    "prefixes-dinur": (paper_models.build_dinur, [*LANGUAGES]),
    "morphology-context": (morphology_model.build, [*LANGUAGES]),
    "roots-daya": (paper_models.build_daya, [*LANGUAGES]),
    "prefixes-baseline": (baseline.build, [*LANGUAGES]),
    "clusters-background": (cluster_models.build_background, [*LANGUAGES, "en"]),
    "clusters-lemmas": (lemma_vectors.build_lemmas, [*LANGUAGES, "en"]),
    "authors-synonyms": (synonym_sets.build_synonyms, ["he"]),
    "authors-number": (author_number.build_number, ["he"]),
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description="Rebuild the bundled models.")
    parser.add_argument("sources", type=Path, help="the folder of sources")
    parser.add_argument("--lang", nargs="+", choices=[*LANGUAGES, "en"], default=[*LANGUAGES, "en"])
    parser.add_argument("--model", nargs="+", choices=list(BUILDERS), default=list(BUILDERS))
    parser.add_argument("--output", type=Path, default=BUNDLED)
    args = parser.parse_args()
    try:
        for lang in args.lang:
            for kind, (build, languages) in BUILDERS.items():
                if kind not in args.model or lang not in languages:
                    continue
                model = build(Sources(args.sources), lang)
                model.licence = LICENCE
                path = args.output / f"{lang}-{kind}.model"
                with replacing(path) as draft:
                    draft.write_bytes(model.to_bytes())
                print(f"{path}: {path.stat().st_size / 1e6:.1f} MB", file=sys.stderr)
    except SemiticError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
