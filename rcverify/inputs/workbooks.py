"""The sheets of an xlsx workbook, as a spreadsheet shows them."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from rcverify.inputs.cells import Cell, Grid
from rcverify.inputs.text import read_bytes
from structural_model.errors import InputError

LARGEST_UNPACKED = 512 * 2**20
_MOST_CELLS = 20_000_000
_LAST_ROW = 2**20
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].')
_UNSOLVED = re.compile(rb"(?:</f>|<f [^<>]*/>)\s*(?:</c>|<v\s*/>|<v></v>)")
_MERGED_DOWN = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']""")


class Percentage(float):
    """A fraction that the sheet shows in per cent."""


class _TooManyCellsError(Exception):
    pass


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheets(path: Path) -> dict[str, Grid]:
    data = read_bytes(path)
    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()) > LARGEST_UNPACKED:
            raise InputError(path, f"unpacks to more than the limit of {LARGEST_UNPACKED // 2**20} MiB")
        with warnings.catch_warnings(action="ignore"):
            return dict(_Reader(data).sheets())
    except InputError:
        raise
    except _TooManyCellsError:
        raise InputError(path, f"spans more than {_MOST_CELLS:,} cells; copy the table into a new workbook") from None
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError(path, f"is not a readable xlsx workbook ({error}); save it as xlsx or CSV") from error


class _Reader:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._room = _MOST_CELLS  # a few bytes can name a cell in the far corner of a sheet

    def sheets(self) -> Iterator[tuple[str, Grid]]:
        for index, sheet in enumerate(self._load(data_only=True)):
            with sheet._get_source() as source:  # read-only sheets tell of merged cells in no other way
                xml = source.read()
            rows = [[_cell(each) for each in cells] for cells in self._rows(sheet)]
            if _UNSOLVED.search(xml):
                self._show_unsolved(rows, index)
            grid = self._squared(rows)
            self._fill_merged(grid, xml)
            yield sheet.title, grid

    def _show_unsolved(self, rows: Grid, index: int) -> None:
        """A formula that no spreadsheet has worked out must not pass for an empty cell, so it stands as its text."""
        results, formulas = (self._rows(self._load(data_only=only)[index]) for only in (True, False))
        for row, *pair in zip(rows, results, formulas, strict=True):
            for at, (result, formula) in enumerate(zip(*pair, strict=True)):
                # A result that is an empty text has the type "str".
                if formula.data_type == "f" and result.value is None and result.data_type == "n":
                    row[at] = str(getattr(formula.value, "text", formula.value))

    def _load(self, data_only: bool) -> list[Any]:
        import openpyxl

        return list(openpyxl.load_workbook(io.BytesIO(self._data), read_only=True, data_only=data_only).worksheets)

    def _rows(self, sheet: Any) -> Iterator[Any]:
        sheet.reset_dimensions()  # some writers state a wrong size
        for number, cells in enumerate(sheet.iter_rows(), 1):
            if number > _LAST_ROW:
                raise ValueError("it has more rows than a sheet can hold")
            self._spend(len(cells))
            yield cells

    def _squared(self, rows: Grid) -> Grid:
        """Without the cells below and beside the content, which only have a format."""
        for row in rows:
            while row and row[-1] == "":
                row.pop()
        while rows and not rows[-1]:
            rows.pop()
        width = max(map(len, rows), default=0)
        self._spend(sum(width - len(row) for row in rows))
        return [row + [""] * (width - len(row)) for row in rows]

    def _fill_merged(self, grid: Grid, xml: bytes) -> None:
        """A cell that is merged down holds for each of its rows."""
        from openpyxl.utils import column_index_from_string

        for letters, first, last in _MERGED_DOWN.findall(xml):
            column, rows = column_index_from_string(letters.decode()) - 1, grid[int(first) - 1 : int(last)]
            self._spend(sum(map(len, rows[:1])) * len(rows))
            for row in rows[1:]:
                if column < len(row) and any(cell != "" for cell in row):
                    row[column] = rows[0][column]

    def _spend(self, cells: int) -> None:
        self._room -= cells
        if self._room < 0:
            raise _TooManyCellsError


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Percentage(value) if _shows_per_cent(cell) else float(value)
    return "" if value is None else str(value).strip()


def _shows_per_cent(cell: Any) -> bool:
    try:
        shown = cell.number_format or ""
    except IndexError:  # a style that the workbook lacks
        return False
    return "%" in shown and "%" in _LITERAL_IN_FORMAT.sub("", shown)
