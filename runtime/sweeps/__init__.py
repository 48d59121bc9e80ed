"""A measure over a grid of parameters or starts: in memory, on disk, or on a cluster."""
