"""The catalogue: model files and claims files."""
