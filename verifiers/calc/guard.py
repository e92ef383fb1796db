"""A row whose numbers no formula can carry is refused with a reason, like one outside a method's range."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from structural_model.figures import Figure
from verifiers.calc.method import Method, Outputs, Row

_LEAST, _GREATEST = 1e-30, 1e9  # in the unit of any column; the rounding noise of a spreadsheet lies above the least
_NO_RESULT = "the result cannot be computed from these numbers: check them and their units"


def guarded(method: Method) -> Method:
    """The same method, which gives numbers that mean something or raises ValueError."""

    def run(row: Row, mean: bool) -> Outputs:
        assert method.run
        with _computing([row]):
            return _meaningful(method.run(row, mean))

    def run_table(rows: Sequence[Row], mean: bool) -> Sequence[Outputs]:
        assert method.run_table
        with _computing(rows):
            return [_meaningful(outputs) for outputs in method.run_table(rows, mean)]

    def run_drawn(row: Row, mean: bool) -> tuple[Outputs, Figure]:
        assert method.run_drawn
        with _computing([row]):
            outputs, figure = method.run_drawn(row, mean)
        return _meaningful(outputs), figure

    return replace(
        method,
        run=run if method.run else None,
        run_table=run_table if method.run_table else None,
        run_drawn=run_drawn if method.run_drawn else None,
    )


@contextmanager
def _computing(rows: Sequence[Row]) -> Iterator[None]:
    for column, value in (cell for row in rows for cell in row):
        if isinstance(value, int | float) and value and not _LEAST <= abs(value) <= _GREATEST:
            raise ValueError(f"{column} is too {'large' if abs(value) > 1 else 'small'} to be meant: check its unit")
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            yield
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        raise ValueError(_NO_RESULT) from error


def _meaningful(outputs: Outputs) -> Outputs:
    """An infinite strain or radius says that there is none. An infinite or negative resistance says nothing."""
    for column, value in outputs.items():
        if isinstance(value, float) and (math.isnan(value) or ("resistance" in column and not 0 <= value < math.inf)):
            raise ValueError(_NO_RESULT)
    return outputs
