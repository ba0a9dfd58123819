"""Conjugates and real and imaginary parts of the expressions that this package writes, symbols taken as real.

Identities built from them, such as x + conjugate(x) = 2 Re x, hold for complex symbols too.
"""

import sympy
from sympy import Expr, I, S

from exactpfe.algebra.enclosure import Enclosable


def conjugate(expr: Expr) -> Expr:
    return expr.xreplace({I: -I} | {atom: atom.conjugate() for atom in expr.atoms(Enclosable)})


def is_real(expr: Expr) -> bool:
    """Whether the expression is real on its face."""
    return not expr.has(I) and all(atom.is_extended_real for atom in expr.atoms(Enclosable))


def real_and_imaginary(expr: Expr) -> tuple[Expr, Expr]:
    if is_real(expr):
        return expr, S.Zero
    if expr.has(Enclosable):
        return sympy.re(expr, evaluate=False), sympy.im(expr, evaluate=False)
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


def tidy(expr: Expr) -> Expr:
    """Multiply out a number, so that its surds collect; leave symbolic factors standing."""
    return (
        expr if expr.free_symbols or expr.has(Enclosable) else sympy.expand(expr, power_exp=False, log=False)
    )
