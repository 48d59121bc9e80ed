"""Controllers in numbers: closed loops, admissible gains, tuning and simulation."""
