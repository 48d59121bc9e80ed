"""`derivation`: the closed forms run within a budget, gathered as plain data, and shown."""
