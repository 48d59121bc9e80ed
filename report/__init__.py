"""Figures, HTML and LaTeX, made from result objects."""
