"""The Caputo system behind a model: its solutions, and the stability of its equilibria."""
