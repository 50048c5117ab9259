"""Rebuild the bundled models: ``python -m spacy_semitic.building SOURCES``."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from ..errors import SemiticError
from ..files.atomic import replacing
from ..languages import LANGUAGES
from ..store import BUNDLED, Model
from . import prefix_models, root_models
from .sources import LICENCE, Sources

BUILDERS: dict[str, Callable[[Sources, str], Model]] = {
    "prefixes-dinur": prefix_models.build_dinur,
    "prefixes-context": prefix_models.build_context,
    "roots-daya": root_models.build_daya,
    "roots-context": root_models.build_context,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m spacy_semitic.building", description="Rebuild the bundled models."
    )
    parser.add_argument("sources", type=Path, help="the folder of sources")
    parser.add_argument("--lang", nargs="+", choices=list(LANGUAGES), default=list(LANGUAGES))
    parser.add_argument("--model", nargs="+", choices=list(BUILDERS), default=list(BUILDERS))
    parser.add_argument("--output", type=Path, default=BUNDLED)
    args = parser.parse_args()
    try:
        for lang in args.lang:
            for kind in args.model:
                model = BUILDERS[kind](Sources(args.sources), lang)
                model.licence = LICENCE
                path = args.output / f"{lang}-{kind}.model"
                with replacing(path) as draft:
                    draft.write_bytes(model.to_bytes())
                print(f"{path}: {path.stat().st_size / 1e6:.1f} MB", file=sys.stderr)
    except SemiticError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
