"""The least change of a size that makes a joint hold. Each trial draws perimeters anew, so it takes few."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from verifiers.details.slab_column_joint import codes
from verifiers.details.slab_column_joint.case import Case, CodeRules

Change = Callable[[float], Sequence[Case]]  # the joint, changed by this much


class Found(NamedTuple):
    amount: float
    cases: Sequence[Case]
    utilisation: float  # the greatest of all the code's checks


def least_change(
    code: CodeRules, start: Sequence[Case], change: Change, amounts: Sequence[float], doubling: float | None
) -> Found | None:
    """Follow the one check that governs until it holds, then run them all, and go on with any other that fails.

    `doubling` is about the amount that doubles a resistance. Without it more need not be better, and each is tried.
    """
    change, failed, governing = cache(change), 0.0, codes.governing(code, tuple(start))
    while amounts := [each for each in amounts if each > failed]:

        def used(amount: float, check: codes.Governing = governing) -> float:
            return check.on(change(amount))

        if doubling is None:
            amount = next((each for each in amounts if used(each) <= 1), None)
        else:
            amount = first_within(used, amounts, (failed, governing.utilisation), doubling)
        if amount is None:
            break
        failed, governing = amount, codes.governing(code, tuple(change(amount)))
        if governing.utilisation <= 1:
            return Found(amount, change(amount), governing.utilisation)
    return None


def first_within(
    used: Callable[[float], float], amounts: Sequence[float], known: tuple[float, float], doubling: float
) -> float | None:
    """The least amount at which a falling utilisation is at most 1, by secants from one `known` pair."""
    low, high = 0, len(amounts)  # those before `low` fail, and those from `high` hold
    last, last_used = known
    guess = last + doubling * (last_used - 1)
    while low < high:
        at = bisect_left(amounts, guess, low, high - 1)
        amount, utilisation = amounts[at], used(amounts[at])
        low, high = (low, at) if utilisation <= 1 else (at + 1, high)
        fall = (last_used - utilisation) / (amount - last)
        # The secant is drawn through 1/utilisation, which like a resistance grows almost in a straight line.
        guess = amount + (utilisation - 1) * last_used / fall if fall > 0 else amounts[-1 if utilisation > 1 else 0]
        last, last_used = amount, utilisation
    return amounts[high] if high < len(amounts) else None
