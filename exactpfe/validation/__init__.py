"""Judging r, p, k that were computed elsewhere."""
