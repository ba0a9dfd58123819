"""Exact z-transform partial fractions."""

__version__ = "0.1.0"
