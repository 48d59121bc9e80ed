"""All that needs SymPy: closed forms, and the verification of printed formulas."""
