"""The immutable values users hold, and their mathematics."""
