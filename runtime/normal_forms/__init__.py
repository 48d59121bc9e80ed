"""Normal forms of fixed points and cycles in numbers, from exact Taylor series."""
