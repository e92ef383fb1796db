"""The cells of a table: headings as keys, and numbers however they are written."""

import re
from collections.abc import Iterable

Cell = str | float
Grid = list[list[Cell]]

_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:{re.escape(mark)}\d{{3}})+") for mark in ".,"}
_NUMBER = re.compile(r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?")
_GAP = "[ \xa0\u2009\u202f'’]"
_SPACED = re.compile(rf"[-+]?\d{{1,3}}(?:{_GAP}\d{{3}})*(?:[.,](?:\d{{3}}{_GAP})*\d*)?")
_MARK_NAMES = {",": "comma", ".": "point"}


def key_of(heading: Cell) -> str:
    """`D (mm)`, ` d_MM ` and `d mm` are one column."""
    return re.sub(r"[\W_]+", "_", str(heading).strip().lower()).strip("_")


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def as_number(cell: Cell, usual_mark: str | None) -> float:
    """`usual_mark` settles a number such as `1,250`. Raises ValueError with the cause."""
    if isinstance(cell, float):
        return cell
    text = _bare(cell)
    mark = mark_shown(text) or usual_mark
    for suspect, name in _MARK_NAMES.items():
        if mark is None and _GROUPED[suspect].fullmatch(text):
            raise ValueError(f"{cell!r} may have a decimal {name} or a thousands {name}; add a 0 or drop the mark")
    mark = mark or "."
    grouping = "," if mark == "." else "."
    whole = re.split(rf"[{mark}eE]", text)[0]
    if (
        _NUMBER.fullmatch(text)
        and text.count(mark) < 2
        and (grouping not in text or (_GROUPED[grouping].fullmatch(whole) and grouping not in text[len(whole) :]))
    ):
        return float(text.replace(grouping, "").replace(mark, "."))
    if cell.startswith("="):
        raise ValueError(f"the formula {cell!r} has no stored result; open the file in a spreadsheet and save it")
    raise ValueError(f"{cell!r} is not a number")


def mark_shown(cell: Cell) -> str | None:
    """The decimal mark, where a number leaves no doubt of it."""
    text = _bare(cell) if isinstance(cell, str) else ""
    marks: list[str] = re.findall("[.,]", text) if _NUMBER.fullmatch(text) else []
    if not marks:
        return None
    if _GROUPED[marks[-1]].fullmatch(text):
        return None if len(marks) == 1 else ".,".replace(marks[-1], "")
    return marks[-1] if marks.count(marks[-1]) == 1 else None


def common_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark of these cells, if they show one and no other."""
    marks = set(map(mark_shown, cells)) - {None}
    return marks.pop() if len(marks) == 1 else None


def may_group_by_comma(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_GROUPED[","].fullmatch(_bare(cell)))


def _bare(text: str) -> str:
    """Without the spaces and apostrophes that group digits, and with a plain minus."""
    text = text.replace("−", "-")
    return re.sub(_GAP, "", text) if _SPACED.fullmatch(text) else text
