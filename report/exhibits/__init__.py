"""The figures and tables of a report, as [[figures]] tables ask for them."""
