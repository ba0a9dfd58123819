"""Coefficient fields, factoring, roots and residues. Imports none of the other subpackages."""
