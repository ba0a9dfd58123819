"""Numbers, text, files and other libraries' objects, turned into exact SymPy values."""
