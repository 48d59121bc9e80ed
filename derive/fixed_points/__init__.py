"""The fixed points in closed form, their linearisation and their regions of stability."""
