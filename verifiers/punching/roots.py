"""The load at which a resistance that depends on the load is used up."""

from collections.abc import Callable

from verifiers.roots import root


def first_failure(margin: Callable[[float], float], upper: float, scan: int = 1, tolerance: float = 1e-7) -> float:
    """The least load in [0, upper] at which `margin` turns negative, or `upper` if it never does.

    A margin that can change sign more than once needs `scan` steps, to find the first change.
    """
    if upper <= 0 or margin(0.0) <= 0:
        return 0.0
    for step in range(scan):
        low, high = upper * step / scan, upper * (step + 1) / scan
        if margin(high) < 0:
            return root(margin, low, high, xtol=upper * tolerance)
    return upper
