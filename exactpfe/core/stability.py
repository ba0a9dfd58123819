"""What symbols must satisfy for a causal system to be stable. They are taken as real."""

from __future__ import annotations

import sympy
from sympy import Expr, S

from exactpfe.algebra import polynomials as dense
from exactpfe.algebra.factoring import factor
from exactpfe.algebra.magnitudes import compare_magnitudes, magnitude
from exactpfe.algebra.polynomials import Poly
from exactpfe.algebra.residues import Block
from exactpfe.algebra.tower import Tower
from exactpfe.errors import UndecidedError


def stability_conditions(tower: Tower, a: Poly) -> tuple[Expr, ...]:
    """Relations that all hold exactly when the roots of `a`, which ascends in z, are inside the unit circle."""
    conditions: list[Expr] = []
    for f, _ in factor(tower.field, a):
        block = Block(tower, f)
        sizes = list(dict.fromkeys(map(magnitude, block.poles)))
        if len(sizes) == 1 or (sizes and not block.poles[0].free_symbols):
            conditions += map(_below_one, sizes)
        elif block.degree == 2 and tower.is_real:
            constant, linear = map(tower.spell, f[:2])
            conditions += [_below_one(magnitude(constant)), sympy.Lt(magnitude(linear), 1 + constant)]
        else:
            conditions += map(_below_one, _reflection_sizes(tower, f))
    return (S.false,) if S.false in conditions else tuple(dict.fromkeys(c for c in conditions if c is not S.true))


def _below_one(size: Expr) -> Expr:
    try:
        return S(compare_magnitudes(size, S.One) < 0)
    except UndecidedError:
        if not size.free_symbols:
            raise
        return sympy.Lt(size, 1, evaluate=False)


def _reflection_sizes(tower: Tower, f: Poly) -> list[Expr]:
    """The Schur-Cohn test: the magnitudes of the reflection coefficients must all be below 1."""
    if not tower.is_real:
        raise UndecidedError("stability depends on symbols in complex coefficients; substitute numbers for them")
    sizes = []
    while len(f) > 1:
        sizes.append(magnitude(tower.spell(f[0])))
        if sizes[-1] == 1:
            break
        f = dense.monic(tower.field, dense.subtract(f, dense.scale(f[::-1], f[0]))[1:])
    return sizes
