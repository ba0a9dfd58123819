"""Correct digits of exactpfe, SciPy and Octave, against FLINT's certified roots and power series.

python -m tests.benchmarks.accuracy [--write]
"""

import shutil
import subprocess
import warnings
from fractions import Fraction
from functools import reduce
from math import log10

import flint
from scipy import signal

import exactpfe as pfe
from tests.benchmarks.timing import machine, publish, table
from tests.support import cases, multiply


def reference(b, a):
    """Each pole with its residues by rising power, and k. Shares no code with the package."""
    flint.ctx.prec, flint.ctx.cap = 2000, 64
    top, bottom = (flint.fmpq_poly([flint.fmpq(*Fraction(c).as_integer_ratio()) for c in f]) for f in (b, a))
    poles = []
    for root, times in bottom.numer().complex_roots():
        local = flint.acb_poly([root, -root])  # z^-1, in powers of 1 - pole z^-1
        above, below = (flint.acb_poly(f)(local).coeffs() for f in (top, bottom))
        series = (flint.acb_series(above, times) / flint.acb_series(below[times:], times)).coeffs()
        poles.append((1 / root, [*series, *[flint.acb(0)] * times][:times][::-1]))
    return poles, list(map(flint.acb, (top // bottom).coeffs()))


def correct_digits(truth, r, p, k):
    """The fewest over all numbers. A residue that is exactly zero is measured by the largest of its pole."""
    poles, direct = truth
    free, errors = list(range(len(p))), []

    def error(exact, value, scale):
        size = abs(exact) if not exact.contains(0) else scale
        return float((abs(exact - flint.acb(complex(value))) / size).mid())

    if len(p) != sum(len(residues) for _, residues in poles) or len(k) != len(direct):
        return 0.0
    for pole, residues in poles:
        chosen = sorted(sorted(free, key=lambda i: abs(p[i] - complex(pole)))[: len(residues)])
        free = [i for i in free if i not in chosen]
        scale = max(abs(complex(residue)) for residue in residues)
        errors += [
            x
            for i, residue in zip(chosen, residues, strict=True)
            for x in (error(pole, p[i], 1), error(residue, r[i], scale))
        ]
    errors += [error(exact, value, 1) for exact, value in zip(direct, k, strict=True)]
    return 0.0 if not all(x < 1 for x in errors) else min(16.0, -log10(max(errors) or 1e-16))


def octave(b, a):
    script = (
        f"pkg load signal; [r, p, k] = residuez({b}, {a}); for v = {{r, p, k}}; x = v{{1}}(:).'; printf('%.17g ', "
        "[real(x); imag(x)]); printf(';'); end"
    )
    output = subprocess.run(["octave-cli", "--eval", script], capture_output=True, text=True, check=False).stdout
    columns = [list(map(float, part.split())) for part in output.split(";")[:3]]
    return (
        [list(map(complex, numbers[::2], numbers[1::2])) for numbers in columns] if len(columns) == 3 else ([], [], [])
    )


def main():
    warnings.simplefilter("ignore")
    routines = {"exactpfe": pfe.residuez, "SciPy": signal.residuez} | (
        {"Octave": octave} if shutil.which("octave-cli") else {}
    )
    problems = {case["name"]: [list(map(Fraction, case[name])) for name in "ba"] for case in cases("benchmarks")}
    for times in range(1, 13):
        a = reduce(multiply, [[1, Fraction(-9, 10)]] * times, [1, Fraction(1, 2)])
        problems[f"multiplicity {times}"] = [[1, 2], a]
    rows = []
    for name, exact in problems.items():
        doubles = [list(map(float, f)) for f in exact]
        truths = [reference(*exact), reference(*doubles)]
        results = [routine(*doubles) for routine in routines.values()]
        best = (max(correct_digits(truth, *arrays) for truth in truths) for arrays in results)
        from_exact = correct_digits(truths[0], *pfe.residuez(*exact))
        rows.append([name, *(f"{digits:.1f}" for digits in (*best, from_exact))])
    header = ["case", *routines, "exactpfe, exact input"]
    versions = machine("scipy", "python-flint")
    if "Octave" in routines:
        versions += (
            ", Octave "
            + subprocess.run(
                ["octave-cli", "--eval", "disp(version)"], capture_output=True, text=True, check=True
            ).stdout.strip()
        )
    publish("accuracy", f"{table(header, rows)}\n\n{versions}.")


if __name__ == "__main__":
    main()
