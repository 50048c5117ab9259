"""``analyze`` on workers. Writing costs as much as analysing, so they also write their batches where they can."""

import re
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, count, groupby, islice
from pathlib import Path
from typing import NamedTuple, TypeVar

from spacy.language import Language
from spacy.tokens import DocBin

from ..io.units import Unit
from ..reports import analyses_conllu, analyses_page, analyses_tables
from ..reports.output import open_output
from ..util.parallel import Workers, batched
from .pipelines import Pipelines, analysed

Result = TypeVar("Result")
Batch = list[tuple[str, Unit]]

_WRITERS = analyses_tables.WRITERS | {"html": analyses_page.write}
#: The formats in which a file is a header and then each line's own text.
_JOINABLE = ("table", "csv", "jsonl", "conllu")
_SENTENCE_ID = re.compile(r"(?<=^# sent_id = )\d+", re.MULTILINE)


class Layout(NamedTuple):
    """How analyses are written."""

    form: str
    #: Whether each result names its file.
    named: bool
    #: Whether CoNLL-U has a row for each suffix.
    suffixes: bool

    def write(self, docs: analyses_tables.Analysed, path: Path | None) -> None:
        if self.form == "conllu":
            analyses_conllu.write(docs, path, self.named, self.suffixes)
        else:
            _WRITERS[self.form](docs, path, self.named)


def write(
    units: Iterable[tuple[str, Unit]],
    pipeline: Pipelines,
    layout: Layout,
    path: Path | None,
    workers: Workers,
) -> None:
    """Write what one process would. Each unit comes with its language."""
    form = layout.form
    if form in _JOINABLE and (path or not sys.stdout.isatty()):
        as_text = partial(_as_text, layout, path.suffix if path else "")
        header, numbers = as_text({}, []), count(1)
        texts = _map(as_text, units, pipeline, workers)
        first = list(islice(texts, 1))
        with open_output(path, "utf-8-sig" if form == "csv" else "utf-8") as file:
            file.write(header)
            for text in chain(first, texts):
                rows = text[len(header) :]
                file.write(_SENTENCE_ID.sub(lambda _: str(next(numbers)), rows) if form == "conllu" else rows)
    else:
        docs = (
            (doc, unit)
            for runs in _map(_as_docs, units, pipeline, workers)
            for lang, data, some in runs
            for doc, unit in zip(DocBin().from_bytes(data).get_docs(pipeline(lang).vocab), some, strict=True)
        )
        layout.write(docs, path)


def _map(
    task: Callable[[Mapping[str, Language], Batch], Result],
    units: Iterable[tuple[str, Unit]],
    pipeline: Pipelines,
    workers: Workers,
) -> Iterator[Result]:
    """The pipelines travel with the task, so workers need none of the user's files. A new language sends them anew."""
    loaded: dict[str, Language] = {}

    def languages(batch: Batch) -> int:
        loaded.update({lang: pipeline(lang) for lang, _ in batch})
        return len(loaded)

    for _, batches in groupby(batched(units, lambda item: len(item[1].text) + 20), languages):
        yield from workers.map(partial(task, dict(loaded)), batches)


def _as_text(layout: Layout, extension: str, loaded: Mapping[str, Language], batch: Batch) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"batch{extension}")
        layout.write(analysed(batch, loaded.__getitem__), path)
        return path.read_bytes().decode("utf-8-sig")


def _as_docs(loaded: Mapping[str, Language], batch: Batch) -> list[tuple[str, bytes, list[Unit]]]:
    runs = []
    for lang, run in groupby(batch, lambda item: item[0]):
        docs, units = zip(*analysed(run, loaded.__getitem__), strict=True)
        runs.append((lang, DocBin(store_user_data=True, docs=docs).to_bytes(), list(units)))
    return runs
