"""A table that lists the details, for an engineer to fill with forces from another analysis."""

import csv
import io
from collections.abc import Iterator

import numpy as np
from openpyxl import Workbook

from reports.spreadsheet_text import inert
from reports.wording import printable
from structural_model.actions import LimitState
from structural_model.cuts import Component, Gauge
from structural_model.geometry import Floats
from structural_model.run import Run

_FORCES = ("fx_kn", "fy_kn", "fz_kn", "mx_knm", "my_knm", "mz_knm")
_HEADINGS = (
    "detail",
    "name",
    "cut",
    "combination",
    "limit_state",
    *_FORCES,
    "needs",
    "ours",
    "at_m",
    "x_axis",
    "z_axis",
)


def template_bytes(run: Run, *, workbook: bool) -> bytes:
    rows = [_HEADINGS, *([inert(printable(cell)) for cell in row] for row in _rows(run))]
    if workbook:
        book, data = Workbook(write_only=True), io.BytesIO()
        sheet = book.create_sheet("forces")
        for row in rows:
            sheet.append([cell or None for cell in row])
        book.save(data)
        return data.getvalue()
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def _rows(run: Run) -> Iterator[list[str]]:
    origin = run.classification.structure.model.origin
    for detail in (each.detail for each in run.verified):
        loaded = run.analysis.actions[detail.id].at(LimitState.ULTIMATE)[:1]
        for cut in (cut for cut in detail.cuts if not (isinstance(cut, Gauge) or cut.optional)):
            wanted = cut.watch or tuple(Component)
            ours = (
                f"{_FORCES[at]} {each.forces[cut.name][at] / (1e3 if at < 3 else 1e6):.1f}"
                for each in loaded
                for at in wanted
            )
            needs = " ".join(_FORCES[at] for at in wanted)
            place = map(_vector, ((cut.frame.origin + origin) / 1000, cut.frame.x, cut.frame.z))
            # The prefix keeps a spreadsheet from reading an id such as 12e45 as a number.
            yield [f"#{detail.id}", detail.name, cut.name, "ULS", "ultimate", *[""] * 6, needs, " ".join(ours), *place]


def _vector(values: Floats) -> str:
    return "(" + " ".join(f"{value:.10g}" for value in np.round(values, 3) + 0.0) + ")"
