"""The readers of users' files give the numbers that were written, or an InputError, and nothing else."""

import csv
import io
import zipfile
from contextlib import suppress
from decimal import Decimal
from typing import get_args

import numpy as np
import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pydantic import BaseModel

from rcverify.inputs.forces import read_forces
from rcverify.inputs.project_file import read_project
from rcverify.inputs.results_file import read_results
from structural_model.errors import InputError
from structural_model.settings.project import Project
from tests.reports.runs import check, detail, results

FEWER = settings(max_examples=settings().max_examples // 3)  # a workbook is slow to write
HEADINGS = ["detail", "combination", "fz_kn", "my_knm", "note"]
# The decimal mark, and what groups the digits.
STYLES = [(".", ""), (",", ""), (".", ","), (",", "."), (".", "'"), (",", " "), (",", "\u202f")]
NUMBERS = st.builds(
    lambda digits, places: Decimal(digits).scaleb(-places),
    st.integers(-9_999_999, 9_999_999) | st.integers(1000, 9999),
    st.sampled_from([0, 0, 1, 2, 3, 3, 4]),
)
NAMES = st.sampled_from(["B2", "6.10", "1,2", "1.250", 'the "long" one', "a;b", "Süd", "two\nlines"])
ROWS = st.lists(st.tuples(NAMES, NAMES, NUMBERS, NUMBERS, NAMES), min_size=1, max_size=3)
ODD_CELLS = st.sampled_from(
    [None, "", 0, -1, 0.5, 7, 1e308, "1e999", "nan", "1,5", "=A1", "#REF!", True, "a;a", "a;b;a", "point", "Name"]
)

SAF = {
    "Model": [["System of units", "Metric"]],
    "StructuralPointConnection": [
        ["Name", "Coordinate X [m]", "Coordinate Y [m]", "Coordinate Z [m]"],
        *(["a", 0, 0, 0], ["b", 4, 0, 0], ["c", 4, 0, 3]),
    ],
    "StructuralCurveMember": [["Name", "Nodes", "LCS", "Coordinate Z", "LCS rotation"], ["B", "a;b", "Z", 1, 0]],
    "StructuralSurfaceMember": [["Name", "Nodes", "LCS Type", "Coordinate X"], ["W", "a;b;c", "x by vector", 1]],
    "StructuralLoadCase": [["Name", "Action type"], ["G", "Permanent"]],
    "StructuralLoadCombination": [
        ["Name", "Category", "Type", "Load factor 1", "Load case name 1"],
        ["C", "ULS", "Linear", 1.35, "G"],
    ],
    "ResultInternalForce1D": [["Member", "Load case", "Section at [m]", "N [kN]"], ["B", "G", 0, 5], ["B", "G", 4, 6]],
    "ResultInternalForce2DEdge": [["2D member", "Edge", "Load combination", "Section at", "nx"], ["W", 1, "C", 0, 9]],
}
SAF_CELLS = [(name, r, c) for name, rows in SAF.items() for r, row in enumerate(rows) for c in range(len(row))]


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzzed") / "file"


def forces(file, content):
    file.write_bytes(content)
    return read_forces(Project(forces=[{"file": file.name}]), file)[0]


def workbook(sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def saf_with(changes):
    def cell(name, r, c):
        return changes.get((name, r, c), SAF[name][r][c])

    return workbook({n: [[cell(n, r, c) for c in range(len(row))] for r, row in enumerate(SAF[n])] for n in SAF})


def written(cell, mark, group):
    return f"{cell:,f}".translate({ord("."): mark, ord(","): group}) if isinstance(cell, Decimal) else cell


def as_csv(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


@st.composite
def damaged(draw, sound):
    """With a few stretches cut out or replaced."""
    pieces = [b"", b'"', b",", b"\n", b"\0", b"\xff", b"[", b"=", b"<", b"9" * 5000, b"99999", b"-", b"1e999", b"null"]
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(sound)))
        piece = draw(st.sampled_from(pieces) | st.binary(max_size=4))
        sound = sound[:start] + piece + sound[start + draw(st.integers(0, 8)) :]
    return sound


@given(ROWS, st.sampled_from(STYLES), st.sampled_from([*",;\t|", "xlsx"]), st.sampled_from(["utf-8", "utf-16"]))
@example([("B2", "6.10", Decimal(1250), Decimal(0), "")], (",", "."), ";", "utf-8")
@example([("B2", "", Decimal(1250), Decimal(0), "1,2")], (".", ","), ";", "utf-8")
@example([("B2", "", Decimal(1250), Decimal(0), "")], (",", "."), "xlsx", "utf-8")
def test_a_number_is_read_as_it_was_meant_or_refused_as_ambiguous(file, rows, style, delimiter, encoding):
    if (style, delimiter) == ((",", "."), ","):
        return  # where commas part the cells, a point is taken for a decimal point
    table = [HEADINGS, *([written(cell, *style) for cell in row] for row in rows)]
    try:
        read = forces(
            file, workbook({"A": table}) if delimiter == "xlsx" else as_csv(table, delimiter).encode(encoding)
        )
    except InputError as error:
        assert "or a thousands" in error.cause
        return
    assert [(row.detail, row.combination.name) for row in read.rows] == [(n, c or "ultimate") for n, c, *_ in rows]
    meant = [[float(row[2]) * 1e3, float(row[3]) * 1e6] for row in rows]
    assert np.array([row.values[[2, 4]] for row in read.rows]) == pytest.approx(np.array(meant))


def test_forces_that_are_passed_over_are_named(file):
    table = [["detail", "Fz (kN)", "fz before", "My [kN·m]"], ["B2", 1, 2, 3]]
    column, sheet = forces(file, workbook({"ULS": table, "Notes": [["detail"]], "SLS": table})).unusable
    assert column == "the column 'My [kN·m]', which is not named my_knm"
    assert sheet.startswith("the sheet 'SLS'")


@given(damaged(as_csv([HEADINGS, ["B2", "a, b", "1.5", "-20", ""], ["C3", "", "1,250.5", "", "é"]]).encode()))
def test_a_damaged_table(file, content):
    with suppress(InputError):
        assert not any(np.isinf(row.values).any() for row in forces(file, content).rows)


@FEWER
@given(st.data())
def test_a_damaged_workbook(file, data):
    sound = zipfile.ZipFile(io.BytesIO(workbook({"A": [HEADINGS, ["B2", "", 1.5, 2, "=1+1"]]})))
    victim = data.draw(st.sampled_from(["xl/worksheets/sheet2.xml"] * 5 + sound.namelist()))
    with zipfile.ZipFile(content := io.BytesIO(), "w") as book:
        for name in sound.namelist():
            book.writestr(name, data.draw(damaged(sound.read(name))) if name == victim else sound.read(name))
    with suppress(InputError):
        assert not any(np.isinf(row.values).any() for row in forces(file, content.getvalue()).rows)


@FEWER
@given(st.dictionaries(st.sampled_from(SAF_CELLS), ODD_CELLS, max_size=3))
@example({("ResultInternalForce2DEdge", 1, 1): "1e999"})
@example({("ResultInternalForce2DEdge", 1, 1): 0, ("ResultInternalForce2DEdge", 1, 0): "B"})
@example({("StructuralCurveMember", 1, 4): "1e999"})
@example({("StructuralSurfaceMember", 1, 1): "a;a;b;c"})
def test_odd_cells_in_a_saf_workbook(file, changes):
    with suppress(InputError):
        for line in forces(file, saf_with(changes)).lines:
            assert line.frame.axes @ line.frame.axes.T == pytest.approx(np.eye(3))
            assert 0 < line.length < np.inf
            for values in line.results.values():
                assert values.shape[1] == (7 if line.plate_axes is None else 9)
                assert not np.isinf(values).any()


@pytest.mark.parametrize(
    ("cells", "kn"), [(("1,250", "2,5"), 1.25), (("1,250", "2.5"), 1250), (("1.250", "2,5"), 1250)]
)
def test_a_saf_column_of_texts_shows_its_decimal_mark(file, cells, kn):
    beam, _ = forces(file, saf_with({("ResultInternalForce1D", r, 3): c for r, c in enumerate(cells, 1)})).lines
    assert next(iter(beam.results.values()))[0, 1] == kn * 1000


def tables_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from tables_in(argument)


@st.composite
def project_files(draw):
    """Known tables and keys, with values of any type."""
    values = st.sampled_from(
        [
            *("1", "-1", "1,5", "1e308", "nan", "true", "2026-01-01", '""', '"12@150"', '"0x0"', '"C30/37"', '"G"'),
            *("[]", "[0, 0, 0]", "[[1]]", '["a", 1]', "{}", "{a = 1}", "[{a = 1}]", "{kind = []}"),
        ]
    )
    name = draw(st.sampled_from(list(Project.model_fields)))
    tables = list(tables_in(Project.model_fields[name].annotation))
    if not tables:
        return f"{name} = {draw(values)}".encode()
    fields = draw(st.sampled_from(tables)).model_fields
    keys = {"select": '"IfcSlab"'} if "select" in fields else {}
    if "kind" in fields and (kinds := get_args(fields["kind"].annotation)):
        keys["kind"] = f'"{kinds[0]}"'
    keys |= draw(st.dictionaries(st.sampled_from([*fields, "other"]), values, max_size=4))
    heading = f"[[{name}]]" if get_args(Project.model_fields[name].annotation) else f"[{name}]"
    return "\n".join([heading, *(f"{key} = {value}" for key, value in keys.items())]).encode()


@given(project_files() | project_files().flatmap(damaged))
@example(b"level = " + b"9" * 5000)
@example(b'["line 99"]\n["line 99"]')
def test_any_project_file(file, content):
    file.write_bytes(content)
    try:
        assert isinstance(read_project(file), Project)
    except InputError as error:
        assert error.file == str(file)


@given(damaged(results(detail("B2", 6.0, check(1.3))).model_dump_json().encode()))
def test_a_damaged_results_file(file, content):
    file.write_bytes(content)
    try:
        assert read_results(file).schema_version == 1
    except InputError as error:
        assert error.file == str(file)
