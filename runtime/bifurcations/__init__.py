"""Branches of fixed points and cycles in one parameter, and the bifurcations on them."""
