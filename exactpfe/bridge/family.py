"""`residuez` and its relatives: arrays in, correctly rounded arrays out."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import wraps
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactpfe.algebra import polynomials as dense
from exactpfe.algebra.decide import is_zero, require_number
from exactpfe.algebra.doubles import nearest, pack
from exactpfe.algebra.fields import RATIONALS, Field
from exactpfe.algebra.polynomials import Element, Poly
from exactpfe.algebra.tower import Number, Tower
from exactpfe.bridge.merging import check_merging, merged
from exactpfe.bridge.rebuilding import exact_number, rebuild
from exactpfe.bridge.rounded import Pole, rounded_poles
from exactpfe.errors import InputError, PrecisionWarning, require_choice
from exactpfe.reading.coefficients import NumberReader, is_vector

_EPSILON = 2.0**-53


class Problem:
    """b and a as they were read: exact, trimmed, and ascending in z^-1 or s."""

    def __init__(self, b: Any, a: Any, floats: str, *, in_s: bool = False) -> None:
        numbers = NumberReader(floats)
        self.in_s, self.notes = in_s, numbers.notes
        numerator, denominator = numbers.vector(b, "b"), numbers.denominator(a)
        if not numerator:
            raise InputError("b is empty; for the zero function write [0]")
        self.b, self.a = (_trimmed(f[::-1] if in_s else f) for f in (numerator, denominator))
        if not self.a:
            raise InputError("a is empty or all zero; the denominator needs a nonzero coefficient")
        if not in_s and not self.a[0]:
            raise InputError("a[0] is 0, so H has advance terms that r, p, k cannot hold; use expand(b, a)")

    def arithmetic(
        self, *others: Number
    ) -> tuple[Field, Callable[[Sequence[Number]], Poly], Callable[[Element], Number]]:
        """The field of the coefficients, and the ways into it and out of it."""
        numbers = [*self.b, *self.a, *others]
        if all(isinstance(number, Fraction) for number in numbers):
            return RATIONALS, list, Fraction
        tower = Tower(numbers)
        return tower.field, tower.polynomial, tower.spell.expanded

    def divided(self, *, delayed: bool = False) -> tuple[list[Number], list[Number]]:
        """The direct terms, and the numerator of the rest."""
        length = len(self.b) - len(self.a) + 1
        if length <= 0:
            return [], self.b
        field, enter, leave = self.arithmetic()
        b, a = enter(self.b), enter(self.a)
        if delayed:
            direct = dense.series(field, b, a, length)
            rest = dense.subtract(b, dense.multiply(field, dense.trim(direct), a))[length:]
        else:
            direct, rest = dense.divide(field, b, a)
        return list(map(leave, direct)), list(map(leave, rest))

    def poles(self, numerator: list[Number], tol: float | None, rtype: str, order: str) -> list[Pole]:
        check_merging(tol, rtype)
        require_choice("order", order, ("descending", "ascending"))
        poles = rounded_poles(numerator, self.a, in_s=self.in_s, ascending=order == "ascending")
        values = [pole.value for pole in poles for _ in pole.residues]
        if tol is None or (moved := merged(values, tol, rtype)) == values:
            return poles
        centres = list(map(exact_number, moved))
        field, enter, leave = self.arithmetic(*centres)
        rest = dense.divide(field, enter(numerator), enter(self.a))[1]
        monic = dense.product(field, [[-centre, field.one] for centre in enter(centres)])
        a = dense.scale(monic if self.in_s else monic[::-1], enter(self.a)[-1 if self.in_s else 0])
        if not a[-1]:
            raise InputError(
                f"tol={tol} merges poles into one at 0, which r, p, k cannot hold; use a smaller tol"
            )
        return rounded_poles(
            list(map(leave, rest)), list(map(leave, a)), in_s=self.in_s, ascending=order == "ascending"
        )


def _trimmed(f: list[Number]) -> list[Number]:
    return dense.trim(
        [
            c if isinstance(c, Fraction) or not is_zero(require_number(c, "an array")) else Fraction(0)
            for c in f
        ]
    )


def _arrays(poles: list[Pole], direct: list[Number]) -> tuple[NDArray, NDArray, NDArray]:
    r, p = pack(
        [r for pole in poles for r in pole.residues], [pole.value for pole in poles for _ in pole.residues]
    )
    return r, p, pack(list(map(nearest, direct)))[0]


def _warn_if_coarse(problem: Problem, r: NDArray, p: NDArray, poles: list[Pole], stacklevel: int) -> None:
    """Warn if rounding the terms, each correctly, is enough to lose the function."""
    if len(Counter(p.tolist())) < len(poles):
        cause = "distinct poles round to the same double"
    elif len(r) and _lost_fraction(problem, max(map(abs, r.tolist()))) > 1e-6:
        cause = "the terms are large and cancel"
    else:
        return
    warnings.warn(
        f"{cause}, so these arrays, though correctly rounded, cannot rebuild H; use expand(b, a).rpk(digits=50)",
        PrecisionWarning,
        stacklevel + 1,
    )


def _lost_fraction(problem: Problem, largest: float) -> float:
    """The rounding error of the largest residue, relative to the impulse response that the terms add up to."""
    try:
        b, a = ([complex(c) for c in f] for f in (problem.b, problem.a))
        samples: list[complex] = []
        peak = 0.0
        for i in range(len(b) + 2 * len(a)):
            past = sum(c * sample for c, sample in zip(a[1:], reversed(samples), strict=False))
            samples.append(((b[i] if i < len(b) else 0) - past) / a[0])
            peak = max(peak, abs(samples[-1]))
            if _EPSILON * largest <= 1e-6 * peak:
                break
        return _EPSILON * largest / peak
    except (OverflowError, ZeroDivisionError):
        return 0.0


def _in_both_directions(inverse: Callable[..., Any]) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Three vectors, or three scalars, are r, p, k. A scalar after a vector is SciPy's `tol`."""

    def decorate(forward: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(forward)
        def either(*args: Any, **keywords: Any) -> Any:
            is_triple = len(args) == 3 and args[2] is not None and not any(map(is_vector, args))
            if "k" in keywords or is_triple or (len(args) > 2 and is_vector(args[2])):
                return inverse(*args, **keywords)
            return forward(*args, **keywords)

        return either

    return decorate


def invresz(r: Any, p: Any, k: Any, tol: float | None = None, rtype: str = "avg") -> tuple[NDArray, NDArray]:
    """b and a from r, p, k, recombined exactly and then rounded. Equal poles take rising powers.

    >>> invresz([2, 1], [3, 0.5], [])
    (array([ 3., -4.]), array([ 1. , -3.5,  1.5]))
    """
    return rebuild(r, p, k, tol, rtype, in_s=False)


def invres(r: Any, p: Any, k: Any, tol: float | None = None, rtype: str = "avg") -> tuple[NDArray, NDArray]:
    """b and a, descending in s, of sum r/(s - p)^m + k(s)."""
    return rebuild(r, p, k, tol, rtype, in_s=True)


@_in_both_directions(invresz)
def residuez(
    b: Any,
    a: Any,
    tol: float | None = None,
    rtype: str = "avg",
    *,
    floats: str = "auto",
    order: str = "descending",
) -> tuple[NDArray, NDArray, NDArray]:
    """r, p, k with b/a = sum r/(1 - p z^-1)^m + sum k[i] z^-i, each part the nearest double.

    Nothing is cancelled, and distinct poles are merged only if `tol` is a number. `residuez(r, p, k)`
    goes the other way.

    >>> residuez([2, 6, 6, 2], [1, -2, 1])
    (array([-24.,  16.]), array([1., 1.]), array([10.,  2.]))
    """
    problem = Problem(b, a, floats)
    poles = problem.poles(problem.b, tol, rtype, order)
    r, p, k = _arrays(poles, problem.divided()[0])
    _warn_if_coarse(problem, r, p, poles, 3)
    return r, p, k


def residued(b: Any, a: Any, *, floats: str = "auto", order: str = "descending") -> tuple[NDArray, ...]:
    """r, p, f, m with b/a = F(z) + z^-len(f) sum r/(1 - p z^-1)^m: the pole terms start where f ends.

    >>> residued([2, 6, 6, 2], [1, -2, 1])
    (array([ 8., 16.]), array([1., 1.]), array([ 2., 10.]), array([1, 2]))
    """
    problem = Problem(b, a, floats)
    direct, rest = problem.divided(delayed=True)
    poles = problem.poles(rest, None, "avg", order)
    r, p, f = _arrays(poles, direct)
    _warn_if_coarse(problem, r, p, poles, 2)
    return r, p, f, np.array([power + 1 for pole in poles for power in range(len(pole.residues))], dtype=int)


@_in_both_directions(invres)
def residue(
    b: Any,
    a: Any,
    tol: float | None = None,
    rtype: str = "avg",
    *,
    floats: str = "auto",
    order: str = "descending",
) -> tuple[NDArray, NDArray, NDArray]:
    """r, p, k with b/a = sum r/(s - p)^m + k(s), where b, a and k descend in s.

    >>> residue([1], [1, 3, 2])
    (array([-1.,  1.]), array([-2., -1.]), array([], dtype=float64))
    """
    problem = Problem(b, a, floats, in_s=True)
    return _arrays(problem.poles(problem.b, tol, rtype, order), problem.divided()[0][::-1])
