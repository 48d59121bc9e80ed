"""Single orbits and batches of them: iteration, exponents, periods, and the kind of attractor."""
