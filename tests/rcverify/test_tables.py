import openpyxl
import pytest
import xlsxwriter
from pydantic import BaseModel

from rcverify.inputs.tables import read_table
from structural_model.errors import InputError


class Slab(BaseModel):
    name: str = ""
    d_mm: float
    rho_pct: float
    dg_mm: float = 16


EXPECTED = [Slab(name="Süd", d_mm=1210, rho_pct=1.25), Slab(name="B 2", d_mm=180.5, rho_pct=0.8, dg_mm=32)]
PLAIN = "name,d_mm,rho_pct,dg_mm\nSüd,1210,1.25,\nB 2,180.5,0.8,32\n"


def rows(folder, content):
    path = folder / "slabs.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return [row for _, row in read_table(path, list(Slab.model_fields)).parsed(Slab)]


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("cp1252"),
        PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        "sep=;\n" + PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", ";").replace(".", ",").replace("1210", "1.210"),
        PLAIN.replace("1210", '"1,210"'),
        PLAIN.replace("1210", "1 210"),
        "Level 3; draft, not checked\n\n" + PLAIN.replace("\n", "\n,,,\n\n"),
        PLAIN.replace("d_mm,rho_pct", " D (mm) ,RHO_PCT").replace("1.25,", "1.25"),
    ],
)
def test_it_reads_the_same_however_it_was_saved(tmp_path, content):
    assert rows(tmp_path, content) == EXPECTED


def test_a_workbook_is_searched_for_the_table(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in (["Slabs"], [], [None, *Slab.model_fields], [None, "Süd", 1210, "1,25"], [None, "B 2", 180.5, 0.8, 32]):
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    assert rows(tmp_path, (tmp_path / "book.xlsx").read_bytes()) == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("a,b\n1,2", "has no heading row"),
        ("d_mm\n200", "lacks the column rho_pct"),
        ("d_mm,rho_pct,D_mm\n200,1,300", "has the column d_mm twice"),
        ("d_mm,rho_pct\n200,1\n200,much", "line 3, rho_pct: 'much' is not a number"),
        ("d_mm,rho_pct\n200,", "line 2, rho_pct: is empty"),
        ("d_mm,rho_pct\n200,1,25", "line 2 has more cells"),
        ("d_mm;rho_pct\n200;1,250", "decimal comma or a thousands comma"),
        ("d_mm;rho_pct\n200;1.250", "decimal point or a thousands point"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        rows(tmp_path, content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('d_mm,rho_pct,name\n200,1,"A\n300,2,B\n', "line 2 opens a quotation mark"),
        ('d_mm,rho_pct,name\n200,1,A\n300,2,"', "line 3 opens a quotation mark"),
        ('d_mm,rho_pct,name\n200,1,"\n300,2,"\n400,3,C', "line 2 opens a quotation mark"),  # ditto marks
        ("d_mm,rho_pct,dg_mm\n200,1,\n200,1,25,", "line 3 has more cells"),
        ('d_mm,rho_pct\n"100\n200",1', "is not a number"),
        ("d_mm,rho_pct\n1000 200,1", "is not a number"),
        ("d_mm,rho_pct\n200,0.5 100", "is not a number"),
        ("name;d_mm;rho_pct\n6.10;1.250;1", "decimal point or a thousands point"),
    ],
)
def test_no_row_or_digit_goes_astray(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        rows(tmp_path, content)


@pytest.fixture
def sheet():
    sheet = openpyxl.Workbook().active
    for row in (list(Slab.model_fields), ["Süd", 1210, 1.25], ["B 2", 180.5, 0.8, 32]):
        sheet.append(row)
    return sheet


def saved(folder, sheet):
    sheet.parent.save(folder / "book.xlsx")
    return rows(folder, (folder / "book.xlsx").read_bytes())


@pytest.mark.parametrize(("value", "shown_as"), [(0.0125, "0.00%"), (1.25, '0.00" %"'), (1.25, r"0.00\%")])
def test_a_percentage_is_read_as_the_sheet_shows_it(tmp_path, sheet, value, shown_as):
    sheet["C2"], sheet["C2"].number_format = value, shown_as
    assert saved(tmp_path, sheet) == EXPECTED


def test_a_merged_cell_holds_for_each_of_its_rows(tmp_path, sheet):
    sheet["D2"] = 8
    sheet.merge_cells("D2:D4")
    assert [slab.dg_mm for slab in saved(tmp_path, sheet)] == [8, 8]


def test_a_formula_without_a_result_is_no_empty_cell(tmp_path, sheet):
    sheet["D2"] = "=D3/4"
    with pytest.raises(InputError, match="line 2, dg_mm: the formula '=D3/4' has no stored result"):
        saved(tmp_path, sheet)


def test_a_formula_gives_its_stored_result(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["d_mm", "rho_pct"])
        sheet.write_formula("A2", "=2*100", None, 200)
        sheet.write("B2", 1)
    assert rows(tmp_path, (tmp_path / "book.xlsx").read_bytes()) == [Slab(d_mm=200, rho_pct=1)]


def test_a_far_corner_does_not_fill_the_memory(tmp_path, sheet):
    sheet["XFD20000"].number_format = "0.0"
    assert saved(tmp_path, sheet) == EXPECTED
    sheet["XFD20000"] = "x"
    with pytest.raises(InputError, match="spans more than"):
        saved(tmp_path, sheet)
