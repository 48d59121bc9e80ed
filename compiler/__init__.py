"""From a model to a compiled kernel: graph, derivatives, Cython source, build. No SymPy."""
