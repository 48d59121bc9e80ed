"""NumPy over compiled kernels: orbits, sweeps, continuation and checks. No SymPy."""
