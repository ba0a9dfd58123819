"""Conjugates and real and imaginary parts of the expressions that this package writes, symbols taken as real.

Identities built from them, such as x + conjugate(x) = 2 Re x, hold for complex symbols too.
"""

from contextlib import suppress
from itertools import combinations

import sympy
from sympy import Expr, I, S

from exactpfe.algebra.decide import is_zero
from exactpfe.algebra.enclosure import Enclosable, looks_zero
from exactpfe.errors import UndecidedError


def conjugate(expr: Expr) -> Expr:
    return expr.xreplace({I: -I} | {atom: atom.conjugate() for atom in expr.atoms(Enclosable)})


def is_real(expr: Expr) -> bool:
    """Whether the expression is real on its face."""
    if isinstance(expr, Enclosable):
        return bool(expr.is_extended_real)
    return expr.func in (sympy.re, sympy.im, sympy.Abs, sympy.arg) or (expr is not I and all(map(is_real, expr.args)))


def real_and_imaginary(expr: Expr) -> tuple[Expr, Expr]:
    if is_real(expr):
        return expr, S.Zero
    if expr.has(Enclosable):
        return _part(sympy.re, expr), _part(sympy.im, expr)
    if expr is I:
        return S.Zero, S.One
    if expr.is_Add:
        reals, imags = zip(*map(real_and_imaginary, expr.args), strict=True)
        return sympy.Add(*reals), sympy.Add(*imags)
    if expr.func is sympy.exp:
        growth, angle = real_and_imaginary(expr.exp)
        return sympy.exp(growth) * sympy.cos(angle), sympy.exp(growth) * sympy.sin(angle)
    if expr.is_Pow and expr.exp.is_Integer and expr.exp < 0:
        x, y = real_and_imaginary(expr.base**-expr.exp)
        norm = tidy(x * x + y * y)
        return x / norm, -y / norm
    if expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
        x, y = S.One, S.Zero
        for factor in expr.args if expr.is_Mul else [expr.base] * int(expr.exp):
            u, v = real_and_imaginary(factor)
            x, y = tidy(x * u - y * v), tidy(x * v + y * u)
        return x, y
    return (expr + conjugate(expr)) / 2, (expr - conjugate(expr)) / (2 * I)


def _part(function: type, number: Expr) -> Expr:
    part = function(number, evaluate=False)
    if number.is_number and looks_zero(part, (96, 400)):
        with suppress(UndecidedError):
            return S.Zero if is_zero(part) else part
    return part


def tidy(expr: Expr) -> Expr:
    """Multiply out a number, so that its surds collect; leave symbolic factors standing."""
    if expr.is_Atom or expr.free_symbols or expr.has(Enclosable):
        return expr
    terms = sympy.Add.make_args(sympy.expand(expr, power_exp=False, power_base=False, log=False))
    return sympy.Add(*map(_with_radicals_joined, terms))


def _with_radicals_joined(term: Expr) -> Expr:
    """sqrt(3 - sqrt(2)) sqrt(3 + sqrt(2)) is sqrt(7)."""
    nested = [f for f in sympy.Mul.make_args(term) if f.is_Pow and f.exp is S.Half and f.base.is_Add]
    for first, second in combinations(nested, 2):
        product = sympy.expand_mul(first.base * second.base)
        if product.is_Rational and first.base.is_positive:
            return term / first / second * sympy.sqrt(product)
    return term
