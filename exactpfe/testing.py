"""An assertion for other projects' test suites."""

from typing import Any

from exactpfe.validation.report import validate

__all__ = ["assert_residuez"]


def assert_residuez(b: Any, a: Any, r: Any, p: Any, k: Any, *, rtol: float | None = None, floats: str = "auto") -> None:
    """Raise AssertionError, with the table of `validate` as its message, unless r, p, k are accurate.

    >>> assert_residuez([3, -4], [1, -3.5, 1.5], [1, 2], [0.5, 3], [])
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    report = validate(b, a, r, p, k, rtol=rtol, floats=floats)
    if not report:
        raise AssertionError(str(report))
