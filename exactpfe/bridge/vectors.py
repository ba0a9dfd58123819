"""MATLAB's polynomial and filter functions, with lists of exact SymPy numbers as results."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np
import sympy
from numpy.typing import NDArray
from sympy import Expr, S

from exactpfe import limits
from exactpfe.algebra import polynomials as dense
from exactpfe.algebra.doubles import nearest
from exactpfe.algebra.polynomials import Poly
from exactpfe.algebra.residues import roots_of
from exactpfe.algebra.roots import Root
from exactpfe.algebra.tower import Number, Tower
from exactpfe.core.frequency import read_angle, rounded_response
from exactpfe.core.transfer import tf
from exactpfe.errors import InputError
from exactpfe.reading.coefficients import NumberReader, is_vector


def _together(**vectors: list[Number]) -> tuple[Tower, list[Poly]]:
    for name, vector in vectors.items():
        if not vector:
            raise InputError(f"{name} is empty; it needs at least one number")
    tower = Tower([c for vector in vectors.values() for c in vector])
    return tower, [tower.polynomial(vector) for vector in vectors.values()]


def _written(tower: Tower, f: Poly, length: int) -> list[Expr]:
    return [*map(tower.spell.expanded, f[:length]), *[S.Zero] * (length - len(f))]


def _require_leading(a: Poly) -> None:
    if not a[0]:
        raise InputError("a[0] is 0; drop the leading zeros of a, or use expand(b, a) for advance terms")


def conv(u: Any, v: Any, *, floats: str = "auto") -> list[Expr]:
    """The product of two polynomials.

    >>> conv([1, -0.5], [1, -3])
    [1, -7/2, 3/2]
    """
    numbers = NumberReader(floats)
    tower, (f, g) = _together(u=numbers.vector(u, "u"), v=numbers.vector(v, "v"))
    return _written(tower, dense.multiply(tower.field, f, g), len(f) + len(g) - 1)


def deconv(b: Any, a: Any, *, floats: str = "auto") -> tuple[list[Expr], list[Expr]]:
    """Long division from the first coefficient: q and r with b = conv(a, q) + r.

    >>> deconv([2, 6, 6, 2], [1, -2, 1])
    ([2, 10], [0, 0, 24, -8])
    """
    numbers = NumberReader(floats)
    tower, (top, bottom) = _together(b=numbers.vector(b, "b"), a=numbers.vector(a, "a"))
    _require_leading(bottom)
    quotient = dense.series(tower.field, top, bottom, max(0, len(top) - len(bottom) + 1))
    rest = dense.subtract(top, dense.multiply(tower.field, quotient, bottom))
    return _written(tower, quotient, max(1, len(quotient))), _written(tower, rest, len(top))


def filter(b: Any, a: Any, x: Any, *, floats: str = "auto") -> list[Expr]:
    """The response to x of a filter that starts at rest.

    >>> filter([1], [1, -0.5], [1, 1, 1])
    [1, 3/2, 7/4]
    """
    numbers = NumberReader(floats)
    samples = numbers.each(x, "x", limit="text")
    tower, (top, bottom, signal) = _together(b=numbers.vector(b, "b"), a=numbers.denominator(a), x=samples or [S.Zero])
    _require_leading(bottom)
    driven = dense.multiply(tower.field, signal, top)
    return _written(tower, dense.series(tower.field, driven, bottom, len(samples)), len(samples))


def impz(b: Any, a: Any = 1, n: int = 16, *, floats: str = "auto") -> list[Expr]:
    """The first n samples of the impulse response.

    >>> impz([0, 1], [1, -1, -1], 8)
    [0, 1, 1, 2, 3, 5, 8, 13]
    """
    if not isinstance(n, int | np.integer | sympy.Integer) or n < 0:
        raise InputError(f"n must be a whole number of samples, 0 or more, not {n!r}")
    limits.require("exponent", int(n), "the number of samples")
    return filter(b, a, [int(i == 0) for i in range(n)], floats=floats)


def roots(coefficients: Any, *, floats: str = "auto") -> list[Expr]:
    """The roots of a polynomial with descending coefficients, in the order of poles.

    >>> roots([1, -1, -1])
    [1/2 + sqrt(5)/2, 1/2 - sqrt(5)/2]
    """
    tower, (f,) = _together(coefficients=NumberReader(floats).denominator(coefficients, "coefficients"))
    if not any(f):
        raise InputError("every number is a root of the zero polynomial; give a nonzero coefficient")
    return roots_of(tower, dense.trim(f[::-1]))


def poly(zeros: Any, *, floats: str = "auto") -> list[Expr]:
    """The descending coefficients of the monic polynomial with these roots.

    >>> poly([0.5, 3])
    [1, -7/2, 3/2]
    """
    left = Counter(NumberReader(floats).each(zeros, "zeros"))
    factors: list[list[Number]] = []
    for polynomial in dict.fromkeys(root.polynomial for root in left if isinstance(root, Root)):
        while (whole := Counter(polynomial.roots())) <= left:  # far quicker than adjoining each root
            left -= whole
            factors.append(list(polynomial.coefficients))
    factors += [[-root, S.One] for root in left.elements()]
    tower = Tower([c for f in factors for c in f])
    product = dense.product(tower.field, list(map(tower.polynomial, factors)))
    return _written(tower, product[::-1], len(product))


def freqz(
    b: Any, a: Any = 1, n: Any = 512, whole: bool | str = False, *, floats: str = "auto"
) -> tuple[NDArray, NDArray]:
    """h and w: the response at n angles from 0 up to pi (2 pi if `whole`), or at the angles in a vector n.

    Each part of h is the nearest double, and h is infinite at a pole.

    >>> freqz([1, 1], 1, 2)
    (array([2.+0.j, 1.-1.j]), array([0.        , 1.57079633]))
    """
    function = tf(b, a, floats=floats).cancelled()
    if is_vector(n):
        angles = [read_angle(w) for w in n]
    elif hasattr(n, "__index__") and n > 0:
        limits.require("exponent", int(n), "the number of angles")
        angles = [S.Pi * sympy.Rational((2 if whole else 1) * k, n) for k in range(n)]
    else:
        raise InputError(f"n must be a positive number of angles, or a vector of them; got {n!r}")
    values = rounded_response(function.b, function.a, angles)
    return np.array(values, dtype=complex), np.array([nearest(w).real for w in angles])
