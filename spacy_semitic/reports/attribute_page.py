"""Verdicts as a page: a summary, the cross-validation, and each text's probabilities and evidence."""

from collections.abc import Sequence
from pathlib import Path

from . import attribute_tables
from .attribute_tables import Finding
from .page import write_page


def write(path: Path | None, findings: Sequence[Finding], lang: str, version: str) -> None:
    """Write the page. It names the language and the ``version`` of the package, so that the work can be repeated."""
    validation = findings[0].verdict.validation
    write_page(
        path,
        "attribute",
        f"Attribution of {findings[0].name if len(findings) == 1 else f'{len(findings):,} texts'}",
        None,  # the page is in English, and each quotation has its own direction
        text_lang=lang,
        findings=findings,
        confusion=validation.confusion,
        accuracy=attribute_tables.accuracy(validation),
        warnings=attribute_tables.warnings(findings),
        percent=attribute_tables.percent,
        none_of_these=attribute_tables.NONE_OF_THESE,
        version=version,
    )
