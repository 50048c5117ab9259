"""Turn raw text or CoNLL-U into a DocBin with its gold prefixes and roots, for ``spacy project``."""

import argparse
import sys
from pathlib import Path

from spacy.tokens import DocBin

from ..components.corpus import create_corpus
from ..components.pipeline import blank
from ..errors import SemiticError
from ..io.atomic import replacing


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m spacy_semitic.cli.convert", description=__doc__)
    parser.add_argument("lang")
    parser.add_argument("input", type=Path)
    parser.add_argument("output", type=Path)
    args = parser.parse_args()
    try:
        docs = (example.reference for example in create_corpus(args.input)(blank(args.lang)))
        with replacing(args.output) as draft:
            DocBin(["ORTH"], store_user_data=True, docs=docs).to_disk(draft)
    except SemiticError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
