"""Fixed points and cycles at given parameter values, found with no starting guess."""
