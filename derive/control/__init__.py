"""Chaos control: the public functions, their results, and the closed forms."""
