"""Which poles' terms of a wrong answer are right, where no usual slip explains it."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress

from sympy import Expr, S

from exactpfe.algebra.decide import is_zero
from exactpfe.algebra.doubles import nearest
from exactpfe.core.expansion import expand
from exactpfe.core.modes import modes_of
from exactpfe.core.transform import tails
from exactpfe.errors import UndecidedError
from exactpfe.teaching.equality import InZ, Subject
from exactpfe.teaching.slips import named_poles

_Terms = dict[tuple[Expr, bool], dict[int, Expr]]
"""For each pole and side, the coefficient of each power: of n, or of the pole's factor in z."""


def _terms(subject: Subject) -> _Terms:
    if isinstance(subject, InZ):
        terms: _Terms = defaultdict(dict)
        for residue, pole, power in expand(subject.function)._exact_terms():
            terms[pole, True][power] = residue
        return terms
    modes = subject.modes or modes_of(subject.sequence.as_expr("complex") if subject.sequence else subject.expr)
    return {(pole, side): growth for side in (True, False) for pole, growth in tails(modes, is_right=side).items()}


def _agree(first: Expr, second: Expr, tolerance: float) -> bool:
    if tolerance and first.is_number and second.is_number:
        return abs(nearest(first) - nearest(second)) <= tolerance * max(1, abs(nearest(second)))
    with suppress(UndecidedError):
        return is_zero(first - second)
    return False


def by_pole(given: Subject, target: Subject, tolerance: float) -> list[str]:
    """`tolerance` is how uncertain the answer's decimals leave its numbers."""
    left = _terms(given)
    found: dict[str, list[Expr]] = {"right": [], "wrong": [], "missing": [], "on the wrong side of n = 0": []}
    for (pole, side), wanted in _terms(target).items():
        twins = [key for key in left if _agree(key[0], pole, tolerance)]
        state = "on the wrong side of n = 0" if any(key[1] != side for key in twins) else "missing"
        got = [left.pop(key) for key in twins]
        if got and state == "missing":
            totals = {
                k: sum((terms.get(k, S.Zero) for terms in got), S.Zero) for terms in (wanted, *got) for k in terms
            }
            is_right = all(_agree(total, wanted.get(k, S.Zero), tolerance) for k, total in totals.items())
            state = "right" if is_right else "wrong"
        found[state].append(pole)
    hints = [f"the terms of {named_poles(poles)} are {state}" for state, poles in found.items() if poles]
    if left:
        hints.append(f"the answer has {named_poles(pole for pole, _ in left)}, which H has not")
    elif len(hints) == bool(found["right"]):
        hints.append("the difference is in the direct terms (the impulses), or in where a step starts")
    return hints
