"""What every layer shares: formulas, models, settings, results. Loads neither SymPy nor NumPy."""
