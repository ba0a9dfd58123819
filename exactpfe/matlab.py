"""Functions under their MATLAB names, with MATLAB's order of arguments."""

from exactpfe.bridge.family import invres, invresz, residue, residued, residuez
from exactpfe.bridge.vectors import conv, deconv, filter, impz, poly, roots

__all__ = [
    "conv",
    "deconv",
    "filter",
    "impz",
    "invres",
    "invresz",
    "poly",
    "residue",
    "residued",
    "residuez",
    "roots",
]
