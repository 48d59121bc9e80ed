"""Critical values in closed form, and the reduction to a normal form at each."""
