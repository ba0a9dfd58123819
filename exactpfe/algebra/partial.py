"""Partial fractions over the coefficient field, whose denominators are powers of whole factors."""

from __future__ import annotations

import sympy
from sympy import Expr

from exactpfe.algebra import polynomials as dense
from exactpfe.algebra.fields import Field
from exactpfe.algebra.polynomials import Element, Poly
from exactpfe.algebra.survey import to_rational
from exactpfe.algebra.tower import Tower


def numerators_over(field: Field, b: Poly, a: Poly, factor: Poly, multiplicity: int) -> list[Poly]:
    """P_1 to P_m, each of degree below the factor F, such that B/A - sum P_k / F^k has no pole at F's roots."""
    cofactor = dense.divide(field, a, dense.power(field, factor, multiplicity))[0]
    inverse = dense.invert_modulo(field, cofactor, factor)
    numerators = []
    for _ in range(multiplicity):
        reduced = dense.divide(field, b, factor)[1]
        numerator = dense.divide(field, dense.multiply(field, reduced, inverse), factor)[1]
        numerators.append(numerator)
        b = dense.divide(field, dense.subtract(b, dense.multiply(field, numerator, cofactor)), factor)[0]
    return numerators[::-1]


def sympy_apart(tower: Tower, b: Poly, gain: Element, factors: list[tuple[Poly, int]]) -> tuple[Poly, list[Poly]]:
    """Have `sympy.apart` split B / (gain prod F^m) into a polynomial and one numerator over each F^m.

    The tower's generators are handed over as plain symbols, which keeps SymPy out of its EX domain.
    """
    field, variable = tower.field, sympy.Dummy("w")
    generators = tower.free + tower.adjoined
    stand_ins = [sympy.Dummy() for _ in generators]
    values = dict(zip(stand_ins, tower.generators, strict=True))

    def written(f: Poly) -> Expr:
        return sympy.Add(*(_plain(tower, c, stand_ins) * variable**i for i, c in enumerate(f) if c))

    def read(expr: Expr) -> Poly:
        return dense.trim([tower.element(c, values) for c in sympy.Poly(expr, variable).all_coeffs()[::-1]])

    function = written(dense.scale(b, field.invert(gain))) / sympy.Mul(*(written(f) ** m for f, m in factors))
    powers = [dense.power(field, f, m) for f, m in factors]
    polynomial: Poly = []
    numerators: list[Poly] = [[] for _ in factors]
    for summand in sympy.Add.make_args(sympy.apart(function, variable)):
        top, bottom = map(read, summand.as_numer_denom())
        if len(bottom) == 1:
            polynomial = dense.add(polynomial, dense.scale(top, field.invert(bottom[0])))
            continue
        divisions = enumerate(dense.divide(field, power, bottom) for power in powers)
        index, quotient = next((i, quotient) for i, (quotient, rest) in divisions if not rest)
        numerators[index] = dense.add(numerators[index], dense.multiply(field, top, quotient))
    return polynomial, numerators


def _plain(tower: Tower, element: Element, stand_ins: list[Expr]) -> Expr:
    if (value := tower.field.as_fraction(element)) is not None:
        return to_rational(value)
    top, bottom = tower.spell.fraction(element)
    return top.as_expr(*stand_ins) / bottom.as_expr(*stand_ins)
