"""Solving for one unknown."""

from collections.abc import Callable


def root(function: Callable[[float], float], low: float, high: float, **tolerances: float) -> float:
    """Between two places at which the function has opposite signs. The tolerances are those of `brentq`."""
    from scipy.optimize import brentq  # slow to load, and a run that reuses its checks never needs it

    found, search = brentq(function, low, high, full_output=True, disp=False, **tolerances)
    if not search.converged:
        raise ArithmeticError("the search for a root did not converge")
    return float(found)
