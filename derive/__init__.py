"""Exact algebra: closed forms, and the verification of printed formulas."""
