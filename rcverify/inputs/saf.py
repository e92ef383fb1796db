"""The result sheets of a Structural Analysis Format workbook (SAF 2.1 and 2.2)."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

import numpy as np

from rcverify.inputs.cells import Cell, Grid, as_number, as_text, common_mark, key_of
from structural_model.actions import LimitState
from structural_model.errors import InputError
from structural_model.geometry import Floats, Frame, floats, unit
from structural_model.imported import ForceLine, ImportedForces, Loading, ResultCase, ResultCombination
from structural_model.settings.forces import ForceFile

_MEMBER_RESULTS, _EDGE_RESULTS = "ResultInternalForce1D", "ResultInternalForce2DEdge"
_MEMBER_COLUMNS = ("n", "vy", "vz", "mx", "my", "mz")
_EDGE_COLUMNS = ("mx", "my", "mxy", "vx", "vy", "nx", "ny", "nxy")
_UNITS = {"metric": (1000.0, 1000.0), "imperial": (304.8, 4448.2216)}  # mm in a m or ft, N in a kN or kip
_LARGEST_NUMBER = 1e10
_SHORTEST_MM = 1e-3
_NATURES = {"wind": "W", "snow": "S", "domestic": "Q", "offices": "Q"}
_STATES = (
    ("quasi", LimitState.QUASI_PERMANENT),
    ("frequent", LimitState.FREQUENT),
    ("sls", LimitState.CHARACTERISTIC),
    ("uls", LimitState.ULTIMATE),
)


class _UnusableError(Exception):
    """A result that is in order, but that cannot be used."""


@dataclass(frozen=True)
class _Row:
    path: Path
    place: str
    cells: Mapping[str, Cell]
    marks: Mapping[str, str | None]  # the decimal mark of each column that shows one

    def text(self, column: str) -> str:
        return as_text(self.cells.get(column, ""))

    def word(self, column: str) -> str:
        return self.text(column).lower()

    def items(self, column: str) -> list[str]:
        return [item.strip() for item in self.text(column).split(";")]

    def number(self, column: str, default: float | None = None) -> float:
        cell = self.cells.get(column, "")
        if cell == "" and default is not None:
            return default
        # Programs write these, and seldom group digits: `1,250` is 1.25 unless its column says otherwise.
        mark = self.marks.get(column)
        try:
            value = as_number(cell, mark or ("," if "," in str(cell) else "."))
        except ValueError as error:
            raise InputError(self.path, f"{self.place}, {column}: {error}") from None
        if not abs(value) < _LARGEST_NUMBER:
            raise InputError(self.path, f"{self.place}, {column}: {cell!r} is out of range")
        return value

    def ordinal(self, column: str) -> int:
        value = self.number(column)
        if value < 1 or not value.is_integer():
            raise InputError(self.path, f"{self.place}, {column}: should be a whole number from 1 up, not {value:g}")
        return int(value)

    def vector(self) -> Floats:
        return floats([self.number(f"coordinate_{axis}", 0.0) for axis in "xyz"])


def is_saf(sheets: Mapping[str, Grid]) -> bool:
    return any(key_of(name) in ("structuralpointconnection", key_of(_MEMBER_RESULTS)) for name in sheets)


def read_saf(path: Path, sheets: Mapping[str, Grid], entry: ForceFile) -> ImportedForces:
    return _Workbook(path, sheets, entry).forces()


class _Workbook:
    def __init__(self, path: Path, sheets: Mapping[str, Grid], entry: ForceFile) -> None:
        self.path = path
        self.sheets = {key_of(name): grid for name, grid in sheets.items()}
        model = {key_of(row[0]): as_text(row[1]).lower() for row in self.sheets.get("model", ()) if len(row) > 1}
        if not (model.get("global_coordinate_system") or "z").startswith("z"):
            raise InputError(path, "its vertical axis is not Z; export it with Z vertical")
        if (units := model.get("system_of_units") or "metric") not in _UNITS:
            raise InputError(path, f"its system of units, {units!r}, is neither metric nor imperial")
        self.length, self.force = _UNITS[units]
        turn = math.radians(entry.turn_deg)
        self.world = Frame.from_xz(floats(entry.origin_m) * 1000, [math.cos(turn), math.sin(turn), 0], [0, 0, 1])
        self.nodes = self._named("StructuralPointConnection")
        self.members = self._named("StructuralCurveMemberRib") | self._named("StructuralCurveMember")
        self.plates = self._named("StructuralSurfaceMember")
        self.combinations = self._named("StructuralLoadCombination")
        self.cases = dict(self._cases())

    def forces(self) -> ImportedForces:
        results: dict[tuple[str, int], dict[Loading, list[list[float]]]] = defaultdict(lambda: defaultdict(list))
        unusable, lines = [], []
        for owner, row, values in self._result_rows():
            try:
                results[owner][self._loading(row)].append([row.number("section_at") * self.length, *values])
            except _UnusableError as error:
                unusable.append(str(error))
        if not results and not unusable:
            raise InputError(self.path, f"has no results: export the sheet {_MEMBER_RESULTS} or {_EDGE_RESULTS}")
        for (name, edge), own in results.items():
            try:
                line = self._edge(name, edge) if edge else self._member(name)
            except _UnusableError as error:
                unusable.append(f"{name}: {error}")
                continue
            ordered = {loading: floats(sorted(rows, key=lambda row: row[0])) for loading, rows in own.items()}
            lines.append(replace(line, results=ordered))
        cases = tuple(self.cases.values())
        return ImportedForces(self.path.name, (), tuple(lines), cases, dict(self._sums()), (*dict.fromkeys(unusable),))

    def _rows(self, sheet: str) -> Iterator[_Row]:
        """A sheet may hold several tables, each under its own headings."""
        keys: list[str] = []
        rows: dict[int, dict[str, Cell]] = {}
        for line, cells in enumerate(self.sheets.get(key_of(sheet), ()), 1):
            as_keys = [key_of(re.sub(r"\[.*\]", "", str(cell))) for cell in cells]
            if "section_at" in as_keys or (not keys and "name" in as_keys):
                keys = as_keys
            elif keys and sum(cell != "" for cell in cells) > 1:
                rows[line] = dict(zip(keys, cells, strict=False))
        columns = {key for row in rows.values() for key in row}
        marks = {key: common_mark(row.get(key, "") for row in rows.values()) for key in columns}
        return (_Row(self.path, f"{sheet}, line {line}", row, marks) for line, row in rows.items())

    def _named(self, sheet: str) -> dict[str, _Row]:
        return {row.text("name"): row for row in self._rows(sheet)}

    def _result_rows(self) -> Iterator[tuple[tuple[str, int], _Row, Floats]]:
        for row in self._rows(_MEMBER_RESULTS):
            values = floats([row.number(column, math.nan) for column in _MEMBER_COLUMNS])
            yield (
                (row.text("member") or row.text("member_rib"), 0),
                row,
                values * self.force * np.repeat([1, self.length], 3),
            )
        for row in self._rows(_EDGE_RESULTS):
            values = floats([row.number(column, math.nan) for column in _EDGE_COLUMNS])
            yield (
                (row.text("2d_member"), row.ordinal("edge")),
                row,
                values * self.force / np.repeat([1, self.length], [3, 5]),
            )

    def _cases(self) -> Iterator[tuple[str, ResultCase]]:
        groups = self._named("StructuralLoadGroup")
        for name, row in self._named("StructuralLoadCase").items():
            group = groups.get(row.text("load_group"), row)
            if row.word("action_type") != "accidental" and group.word("load_group_type") not in (
                "accidental",
                "seismic",
            ):
                nature = "G" if row.word("action_type") == "permanent" else _NATURES.get(group.word("load_type"), "")
                yield name, ResultCase(name, nature, row.text("load_group"), group.word("relation") == "exclusive")

    def _loading(self, row: _Row) -> Loading:
        if "case" in row.word("result_for") or not row.text("load_combination"):
            if (name := row.text("load_case")) not in self.cases:
                raise _UnusableError(f"{name!r} is no permanent or variable load case")
            return self.cases[name]
        name, key = row.text("load_combination"), row.text("combination_key")
        state = _limit_state(self.combinations[name]) if name in self.combinations else None
        if state is None:
            raise _UnusableError(f"{name} is no ultimate or service combination")
        if not key and _is_recipe(self.combinations[name]):
            raise _UnusableError(f"{name} is an envelope without combination keys, so its forces do not act together")
        return ResultCombination(f"{name} {key}".strip(), state)

    def _sums(self) -> Iterator[tuple[ResultCombination, dict[ResultCase, float]]]:
        for name, row in self.combinations.items():
            state = _limit_state(row)
            if state is None or row.word("type") != "linear" or _is_recipe(row):
                continue
            factors: dict[str, float] = defaultdict(float)
            for term in count(1):
                if not (case := row.text(f"load_case_name_{term}")):
                    break
                factors[case] += row.number(f"load_factor_{term}", 1.0) * row.number(f"multiplier_{term}", 1.0)
            if factors and factors.keys() <= self.cases.keys():
                yield ResultCombination(name, state), {self.cases[case]: factor for case, factor in factors.items()}

    def _points(self, owners: Mapping[str, _Row], name: str) -> tuple[_Row, Floats]:
        if name not in owners or not set(owners[name].items("nodes")) <= self.nodes.keys():
            raise _UnusableError("the workbook lacks it or its nodes")
        return owners[name], floats([self.nodes[node].vector() for node in owners[name].items("nodes")]) * self.length

    def _member(self, name: str) -> ForceLine:
        row, points = self._points(self.members, name)
        if len(points) != 2 or math.dist(*points) < _SHORTEST_MM:
            raise _UnusableError("it is not one straight line")
        x_axis = unit(points[1] - points[0])
        aim = row.vector() if row.text("lcs") else floats([0, 0, 1])
        aim = aim * self.length - points[0] if "point" in row.word("lcs") else aim
        z_axis = np.cross(x_axis, aim) if row.word("lcs").startswith("y") else aim
        if np.linalg.norm(np.cross(x_axis, unit(z_axis))) < 1e-6:
            raise _UnusableError("its local axes are not defined")
        _, y_axis, z_axis = Frame.from_xz(points[0], x_axis, z_axis).axes
        turn = math.radians(row.number("lcs_rotation", 0.0))
        return self._line(name, points[0], points[1], math.cos(turn) * z_axis - math.sin(turn) * y_axis)

    def _edge(self, name: str, edge: int) -> ForceLine:
        row, points = self._points(self.plates, name)
        if not 1 <= edge <= len(points) or set(row.word("edges").replace(" ", "").split(";")) - {"line", ""}:
            raise _UnusableError(f"edge {edge} is not an edge of a polygon")
        if math.dist(points[edge - 1], points[edge % len(points)]) < _SHORTEST_MM:
            raise _UnusableError(f"edge {edge} has no length")
        if "vector" not in row.word("lcs_type") or "point" in row.word("lcs_type"):
            raise _UnusableError("its local axes are not given by a vector")
        normal = unit(np.cross(points - points[0], np.roll(points, -1, axis=0) - points[0]).sum(axis=0))
        # SAF turns a plate's z upwards, and a wall's towards +X or else +Y.
        normal *= next((np.sign(normal[axis]) for axis in (2, 0, 1) if abs(normal[axis]) > 1e-6), 0.0)
        aim = np.cross(row.vector(), normal) if row.word("lcs_type").startswith("y") else row.vector()
        y_axis = unit(np.cross(normal, aim))
        if not y_axis.any():
            raise _UnusableError("its local axes are not defined")
        turn = math.radians(row.number("lcs_rotation", 0.0))
        x_axis = math.cos(turn) * np.cross(y_axis, normal) + math.sin(turn) * y_axis
        line = self._line(f"{name} edge {edge}", points[edge - 1], points[edge % len(points)], normal)
        return replace(line, plate_axes=Frame.from_xz(points[0], x_axis, normal).axes @ self.world.axes)

    def _line(self, name: str, start: Floats, end: Floats, z_axis: Floats) -> ForceLine:
        frame = Frame.from_xz(self.world.to_model(start), (end - start) @ self.world.axes, z_axis @ self.world.axes)
        return ForceLine(name, frame, float(np.linalg.norm(end - start)), {})


def _limit_state(combination: _Row) -> LimitState | None:
    words = combination.word("national_standard" if "national" in combination.word("category") else "category")
    return next((state for word, state in _STATES if word in words), None)


def _is_recipe(combination: _Row) -> bool:
    """Its factors stand for a family of combinations, and must never be summed as they are."""
    return "national" in combination.word("category") or combination.word("type") == "envelope"
