"""`ztransform`: from a sequence to its rational function and region."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import comb, isfinite
from typing import Any

import sympy
from sympy import Expr, S

from exactpfe import limits
from exactpfe.algebra import polynomials as dense
from exactpfe.algebra.complex_parts import real_and_imaginary
from exactpfe.algebra.decide import is_zero
from exactpfe.algebra.fields import Extension
from exactpfe.algebra.magnitudes import magnitude
from exactpfe.algebra.rational import as_polynomials, constants
from exactpfe.algebra.roots import Polynomial, Root, RootValue
from exactpfe.algebra.tower import Tower
from exactpfe.core.modes import Modes, modes_of, read_sequence
from exactpfe.core.region import Layout, Region, order_of
from exactpfe.core.sequence import Sequence
from exactpfe.core.transfer import TransferFunction, from_expression, in_delays
from exactpfe.display.style import Style
from exactpfe.errors import InputError
from exactpfe.symbols import z


def ztransform(x: Any) -> tuple[TransferFunction, Region]:
    """The two-sided z-transform of text, a SymPy expression in n, a list that starts at n = 0, or a `Sequence`.

    >>> X, region = ztransform("n a^n u[n]")
    >>> print(X, region, sep="\\n")
    H(z) = a z^-1/(1 - 2a z^-1 + a^2 z^-2)
    |z| > |a|  # causal, infinity included
    """
    if isinstance(x, Sequence):
        return x.transfer_function, x.roc
    notes: list[str] = []
    return transform_modes(modes_of(read_sequence(x, notes)), notes)


def transform_modes(modes: Modes, notes: Iterable[str] = ()) -> tuple[TransferFunction, Region]:
    right, left = tail_bases(modes, is_right=True), tail_bases(modes, is_right=False)
    for inner in right:
        for outer in left:
            if order_of(inner, outer) in (0, 1):
                style = Style()
                raise InputError(
                    "the region of convergence is empty, so there is no z-transform: "
                    f"n > 0 needs |z| > {style.expr(magnitude(inner))} and n < 0 needs |z| < {style.expr(magnitude(outer))}\n"
                    "if the sequence starts at n = 0, multiply it by u[n]"
                )
    function = formal_transform(modes, notes)
    return function, Layout((*right, *left), len(function.b) > len(function.a), function.a[0] == 0).ring(right)


def formal_transform(modes: Modes, notes: Iterable[str] = ()) -> TransferFunction:
    """The sum of the modes' transforms, whether or not their regions meet."""
    return from_expression(sympy.Add(*_fractions(modes)), dict.fromkeys(notes)).cancelled()


def tail_bases(modes: Modes, *, is_right: bool) -> list[Expr]:
    """The bases whose terms do not cancel far out on one side."""
    totals: dict[Expr, dict[int, Expr]] = {}
    for shape, coefficient in modes.items():
        if not isfinite(shape.last if is_right else shape.first):
            base = next((known for known in totals if known == shape.base or is_zero(known - shape.base)), shape.base)
            totals.setdefault(base, defaultdict(lambda: S.Zero))[shape.degree] += coefficient
    return [base for base, growth in totals.items() if not all(map(is_zero, growth.values()))]


def _fractions(modes: Modes) -> Iterator[Expr]:
    """A mode from `first` to `last` is one that starts at `first`, less one that starts after `last`.

    That holds for an infinite end too, whose part is left out, and the region makes up the difference.
    """
    starts: dict[tuple[int, int], dict[Expr, Expr]] = defaultdict(lambda: defaultdict(lambda: S.Zero))
    for (degree, base, first, last), coefficient in modes.items():
        if first == last:
            yield coefficient * int(first) ** degree * (base / z) ** int(first)
            continue
        for edge, sign in ((first, 1), (last + 1, -1)):
            if isfinite(edge):
                starts[int(edge), degree][base] += sign * coefficient
    for (start, degree), coefficients in starts.items():
        limits.require("degree", degree + 1, "the multiplicity of a pole")
        for polynomial in dict.fromkeys(base.polynomial for base in coefficients if isinstance(base, Root)):
            if (fraction := _over_all_roots(polynomial, coefficients, start, degree)) is not None:
                yield fraction
                coefficients = {base: c for base, c in coefficients.items() if base not in polynomial.roots()}
        differences = [
            sum((-1) ** i * comb(degree + 1, i) * (start + k - i) ** degree for i in range(k + 1)) for k in range(degree + 1)
        ]
        for base, c in coefficients.items():
            top = sympy.Add(*(d * base ** (start + k) * z ** -(start + k) for k, d in enumerate(differences)))
            yield c * top / (1 - base / z) ** (degree + 1)


def _weight(coefficient: Expr, root: Root) -> Expr:
    """The coefficient as g(1/z), where it is g(root)."""
    expanded = sympy.expand_mul(coefficient)
    written = expanded.xreplace({value: value.doit() for value in expanded.atoms(RootValue)})
    mirror = {root.conjugate(): -1 / z} if real_and_imaginary(root)[0] == 0 else {}
    return written.xreplace(mirror | {root: 1 / z})


def _over_all_roots(polynomial: Polynomial, coefficients: dict[Expr, Expr], start: int, degree: int) -> Expr | None:
    """The transform of sum g(p) n^degree p^n from `start` on, if one g gives the coefficient at every root p.

    Its samples are then traces, which need no root.
    """
    weights = {_weight(coefficients.get(root, S.Zero), root) for root in polynomial.roots()}
    if any(weight.has(Root) for weight in weights):
        return None
    tower = Tower([*polynomial.coefficients, *(c for weight in weights for c in constants(weight))])
    field = tower.field
    ring = Extension(field, dense.monic(field, tower.polynomial(polynomial.coefficients)))
    (top, bottom), *others = ([ring.reduce(f) for f in as_polynomials(tower, weight)[:2]] for weight in weights)
    if any(top * below != above * bottom for above, below in others):
        return None
    value = top * ring.invert(bottom) * ring.power(ring.generator, start)
    a = dense.power(field, ring.modulus[::-1], degree + 1)
    samples = []
    for index in range(start, start + len(a) - 1):
        samples.append(ring.trace(value) * index**degree)
        value *= ring.generator
    b = dense.multiply(field, dense.trim(samples), a)[: len(samples)]
    return z**-start * in_delays(list(map(tower.spell, b))) / in_delays(list(map(tower.spell, a)))
