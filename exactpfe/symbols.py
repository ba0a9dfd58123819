"""The variables z and n, and the discrete step and impulse."""

import sympy
from sympy.printing.printer import Printer

z = sympy.Symbol("z")
n = sympy.Symbol("n", integer=True)


class u(sympy.Function):
    """The discrete unit step: 1 from index 0 on, where `Heaviside(0)` would be 1/2.

    >>> u(0), u(-1), u(n - 2)
    (1, 0, u(n - 2))
    """

    nargs = 1
    is_integer = True
    is_nonnegative = True

    @classmethod
    def eval(cls, index: sympy.Expr) -> sympy.Expr | None:
        if index.is_nonnegative:
            return sympy.S.One
        return sympy.S.Zero if index.is_negative else None

    def _pythoncode(self, printer: Printer) -> str:
        """For `lambdify`."""
        return f"(1.0*({printer._print(self.args[0])} >= 0))"

    _numpycode = _mpmathcode = _pythoncode

    def _latex(self, printer: Printer) -> str:
        return rf"u\left[{printer._print(self.args[0])}\right]"


class delta(sympy.Function):
    """The discrete unit impulse: 1 at index 0 and 0 elsewhere.

    >>> delta(0), delta(3), delta(n - 2)
    (1, 0, delta(n - 2))
    """

    nargs = 1
    is_integer = True
    is_nonnegative = True

    @classmethod
    def eval(cls, index: sympy.Expr) -> sympy.Expr | None:
        if index.is_zero is None:
            return None
        return sympy.S.One if index.is_zero else sympy.S.Zero

    def _pythoncode(self, printer: Printer) -> str:
        return f"(1.0*({printer._print(self.args[0])} == 0))"

    _numpycode = _mpmathcode = _pythoncode

    def _latex(self, printer: Printer) -> str:
        return rf"\delta\left[{printer._print(self.args[0])}\right]"
