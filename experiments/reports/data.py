"""Reads the result files, also after a spreadsheet has saved them."""

import contextlib
import csv
import importlib.resources
import io
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..study.cells import MODELS
from ..study.errors import StudyError
from ..study.summary import percent

_TEXT_COLUMNS = {"model", "source", "bound", "version", "item", "series", "unit", "margin"}


class Missing(StudyError):
    """A report needs a file that is not there."""


class Record(dict[str, Any]):
    """A row that knows its file, so that a missing column is reported by name."""

    path: Path

    def __missing__(self, column: str) -> None:
        raise StudyError(f"{self.path} has no column {column!r}")


class Data:
    """The CSV files of one folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.missing: set[str] = set()
        self._files: dict[str, list[Record]] = {}

    def rows(self, name: str, **where: object) -> list[Record]:
        """The rows of `name`.csv that have the given values, by rising n."""
        if name not in self._files:
            self._files[name] = sorted(self._read(name), key=lambda row: row["n"])
        return [row for row in self._files[name] if all(row[key] == value for key, value in where.items())]

    def row(self, name: str, **where: object) -> Record | None:
        return next(iter(self.rows(name, **where)), None)

    def level(self, name: str) -> str:
        """The confidence of a file's intervals, in words."""
        return " or ".join(map(percent, sorted({row["confidence"] for row in self.rows(name)})))

    @contextlib.contextmanager
    def skipping(self) -> Iterator[None]:
        """Leave out the report that is being made if one of its files is missing."""
        try:
            yield
        except Missing as error:
            self.missing.add(str(error))

    def _read(self, name: str) -> Iterator[Record]:
        path = self.folder / f"{name}.csv"
        if path.exists():
            content = path.read_bytes()
        elif name == "paper":
            content = (importlib.resources.files("experiments") / path.name).read_bytes()
        else:
            raise Missing(path.name)
        try:
            text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
            separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
            reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
            lines = [(reader.line_num, fields) for fields in reader if "".join(fields).strip()]
        except (UnicodeError, csv.Error) as error:
            raise StudyError(f"{path} is not a CSV file in UTF-8 or UTF-16: {error}") from error
        if len(lines) < 2:
            raise StudyError(f"{path} has no rows")
        columns = [column.strip().lower() for column in lines[0][1]]
        if "n" not in columns:
            raise StudyError(f"{path}: the first line must name the columns, and it has no column 'n'")
        for number, fields in lines[1:]:
            yield _record(path, number, columns, fields)


def _record(path: Path, line: int, columns: list[str], fields: list[str]) -> Record:
    if len(fields) != len(columns):
        raise StudyError(f"{path}, line {line}: {len(fields)} fields for {len(columns)} columns")
    record = Record()
    record.path = path
    for column, field in zip(columns, map(str.strip, fields)):
        try:
            record[column] = field.lower() if column in _TEXT_COLUMNS else _number(field)
        except ValueError:
            raise StudyError(f"{path}, line {line}: {column} is {field!r}, not a number") from None
    if record.get("model", MODELS[0]) not in MODELS:
        raise StudyError(f"{path}, line {line}: the model {record['model']!r} is unknown")
    if not (record["n"] > 0 and record.get("runs", 1) > 0):
        raise StudyError(f"{path}, line {line}: n and runs must be above 0")
    if not 0 <= record.get("failures", 0) <= record.get("runs", math.inf):
        raise StudyError(f"{path}, line {line}: failures must be between 0 and runs")
    return record


def _number(field: str) -> float:
    number = float(field)
    if not math.isfinite(number):
        raise ValueError(field)
    return int(number) if number.is_integer() else number
