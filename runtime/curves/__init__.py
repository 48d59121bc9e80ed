"""Bifurcation curves in a box of two parameters, and the codimension-two points on them."""
