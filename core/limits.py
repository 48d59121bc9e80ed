"""Limits on input, far above real use, so that absurd input is refused quickly."""

FILE_BYTES = 2**20
FORMULA_CHARACTERS = 500_000
FORMULA_NODES = 500_000  # with the abbreviations written out
NESTING = 60
NUMBER_DIGITS = 1_000
EXPONENT = 10_000
STATES = 200
