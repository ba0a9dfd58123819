"""Proved cases, seeded random functions, and references that owe nothing to the package."""

import json
import random
from fractions import Fraction
from pathlib import Path

import mpmath
import sympy

from exactpfe import delta, n, u, z


def cases(name):
    return json.loads((Path(__file__).parent / "cases" / f"{name}.json").read_text(encoding="utf-8"))["cases"]


def exact(text):
    """Text in SymPy's syntax, read by SymPy."""
    names = {"n": n, "u": u, "d": delta} | {name: sympy.Symbol(name) for name in ("beta", "gamma", "N", "S", "E")}
    return sympy.sympify(text, rational=True, locals=names)


def ratio(b, a):
    top, bottom = (sum(sympy.S(c) * z**-i for i, c in enumerate(f)) for f in (b, a))
    return top / bottom


def is_close(first, second, digits=40):
    """Agreement at generic values of z and the symbols, to far more digits than chance allows."""
    first, second = sympy.S(first), sympy.S(second)
    symbols = sorted(first.free_symbols | second.free_symbols, key=str)
    point = {symbol: sympy.Rational(13 + 7 * i, 29 + 2 * i) for i, symbol in enumerate(symbols)}
    x, y = (side.xreplace(point).evalf(digits + 20) for side in (first, second))
    return abs((x - y).evalf(digits + 20)) <= sympy.Rational(1, 10**digits) * (1 + abs(y))


def multiply(f, g):
    return [sum(f[i] * g[k - i] for i in range(len(f)) if 0 <= k - i < len(g)) for k in range(len(f) + len(g) - 1)]


def recurrence(b, a, count):
    samples = []
    for i in range(count):
        past = sum(c * sample for c, sample in zip(a[1:], reversed(samples), strict=False))
        samples.append(((b[i] if i < len(b) else 0) - past) / Fraction(a[0]))
    return samples


def random_function(seed, degrees=(1, 1, 2, 2, 3), most_factors=3, most_times=2):
    """b and a with small fractions, and repeated factors of these degrees."""
    chance = random.Random(seed)

    def small():
        return Fraction(chance.choice([-4, -3, -2, -1, 1, 2, 3, 5]), chance.choice([1, 2, 3, 4]))

    a = [small()]
    for _ in range(chance.randint(1, most_factors)):
        factor = [Fraction(1), *(small() for _ in range(chance.choice(degrees)))]
        for _ in range(chance.randint(1, most_times)):
            a = multiply(a, factor)
    return [small() for _ in range(chance.randint(1, len(a) + 2))], a


def reference_terms(b, a, digits=120):
    """(residue, pole, power) by SymPy's square-free split, mpmath's roots and Cauchy's integral round each."""
    context = mpmath.MPContext()
    context.dps = digits
    top, bottom = ([context.mpf(c.numerator) / c.denominator for c in map(Fraction, f)] for f in (b, a))
    poles = []
    for factor, times in sympy.Poly([sympy.Rational(c) for c in a], z).sqf_list()[1]:
        for root in factor.nroots(digits, maxsteps=2000):
            poles.append((context.mpc(*(str(part) for part in root.as_real_imag())), times))
    terms = []
    for pole, times in poles:
        radius = min([1, *(abs(1 - other / pole) for other, _ in poles if other is not pole)]) / 10**6
        points = [radius * context.expjpi(context.mpf(k) / 16) for k in range(32)]  # v = 1 - pole/z
        values = [
            sum(c * ((1 - v) / pole) ** i for i, c in enumerate(top))
            / sum(c * ((1 - v) / pole) ** i for i, c in enumerate(bottom))
            for v in points
        ]
        for power in range(1, times + 1):
            terms.append((sum(value * v**power for value, v in zip(values, points, strict=True)) / 32, pole, power))
    return terms
