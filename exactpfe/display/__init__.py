"""Results written as text, LaTeX, JSON, code and plots."""
