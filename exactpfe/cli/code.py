"""Results as MATLAB or Python source."""

from __future__ import annotations

from collections.abc import Mapping

import mpmath
import sympy
from numpy.typing import NDArray
from sympy import Expr

from exactpfe.algebra.doubles import nearest
from exactpfe.algebra.enclosure import Enclosable
from exactpfe.display.numbers import complex_text, double_text, real_text
from exactpfe.symbols import n


def _long(value: mpmath.mpc, digits: int, language: str) -> str:
    real, imag = (real_text(part, digits) if part else "" for part in (value.real, value.imag))
    if language == "matlab":
        return f"vpa('{complex_text(real, imag, 'i')}', {digits})"
    return f'mpc("{real or 0}", "{imag}")' if imag else f'mpf("{real or 0}")'


def arrays(named: Mapping[str, NDArray], language: str, digits: int | None) -> str:
    """Assignments that give the same doubles back, or with `digits`, numbers of that many digits."""
    is_matlab, lines = language == "matlab", []
    is_long = digits is not None and digits > 17
    if not is_matlab:
        lines += (
            ["from mpmath import mp, mpc, mpf", "", f"mp.dps = {digits}"]
            if is_long
            else ["import numpy as np", ""]
        )
    for name, values in named.items():
        if is_long:
            cells = [_long(value, digits or 0, language) for value in values]
        elif digits:
            cells = [
                complex_text(
                    *(real_text(x, digits) if x else "" for x in (v.real, v.imag)), "i" if is_matlab else "j"
                )
                for v in values
            ]
        else:
            cells = [double_text(value, None, "i" if is_matlab else "j") for value in values.tolist()]
        if is_matlab:
            lines.append(f"{name} = [{('; ' if name in 'rp' else ', ').join(cells)}];")
        else:
            lines.append(
                f"{name} = [{', '.join(cells)}]" if is_long else f"{name} = np.array([{', '.join(cells)}])"
            )
    return "\n".join(lines)


def _with_doubles(expr: Expr) -> Expr:
    """Root objects have no spelling in other languages."""
    if expr.is_number and expr.has(Enclosable):
        return sympy.sympify(nearest(expr), strict=True)
    return expr.func(*map(_with_doubles, expr.args)) if expr.has(Enclosable) else expr


def functions(named: Mapping[str, Expr], language: str) -> str:
    """Sequences as functions of n. In MATLAB their symbols are left as variables."""
    exprs = {name: _with_doubles(expr) for name, expr in named.items()}
    if language == "matlab":
        steps = {"u": "unit_step", "delta": "unit_impulse"}
        lines = ["unit_step = @(n) double(n >= 0);", "unit_impulse = @(n) double(n == 0);"]
        written = (sympy.octave_code(expr, user_functions=steps, precision=17) for expr in exprs.values())
        return "\n".join(
            lines + [f"{name} = @(n) {code};" for name, code in zip(exprs, written, strict=True)]
        )
    lines = ["from sympy import *", "", "from exactpfe import delta, n, u", ""]
    printer = _SymPySource({"sympy_integers": True, "full_prec": True})
    return "\n".join(lines + [f"{name} = {printer.doprint(expr)}" for name, expr in exprs.items()])


class _SymPySource(sympy.StrPrinter):
    def _print_Symbol(self, symbol: Expr) -> str:
        return "n" if symbol == n else f"Symbol({symbol.name!r})"
