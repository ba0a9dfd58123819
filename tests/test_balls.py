"""The error bounds that the rounding guarantee rests on, against exact arithmetic."""

import random
from fractions import Fraction

import pytest

from exactpfe.algebra.balls import Ball, BallPolynomial


@pytest.mark.parametrize("bits", [60, 144, 500, 1500])
def test_a_polynomial_ball_holds_the_exact_value(bits):
    chance = random.Random(bits)
    for _ in range(60):
        length, size = chance.randint(1, 25), 2 ** chance.choice([1, 30, 200])
        real, imag = ([chance.randint(-size, size) for _ in range(length)] for _ in range(2))
        imag = chance.choice([imag, None])
        x, y = (chance.randint(-(2**bits), 2**bits) * 4 >> chance.choice([0, 2, 3, 40]) for _ in range(2))
        y *= chance.choice([0, 1, 1])
        ball = BallPolynomial(real, imag)(Ball(x, y, 0, -bits, bits))

        u = v = 0  # Horner's rule, in units of 2^(-bits * step)
        for step, i in enumerate(reversed(range(length))):
            u, v = u * x - v * y + (real[i] << bits * step), u * y + v * x + (imag[i] << bits * step if imag else 0)
        unit = Fraction(2) ** (-bits * (length - 1) - ball.exponent)
        assert (u * unit - ball.real) ** 2 + (v * unit - ball.imag) ** 2 <= ball.radius**2
        assert ball.radius < 2 ** (3 * length + 10)
