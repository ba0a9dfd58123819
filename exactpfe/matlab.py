"""Functions under their MATLAB names, with MATLAB's order of arguments."""

from exactpfe.bridge.family import invres, invresz, residue, residued, residuez
from exactpfe.bridge.vectors import conv, deconv, filter, freqz, impz, poly, roots
from exactpfe.plots import zplane

__all__ = [
    "conv",
    "deconv",
    "filter",
    "freqz",
    "impz",
    "invres",
    "invresz",
    "poly",
    "residue",
    "residued",
    "residuez",
    "roots",
    "zplane",
]
