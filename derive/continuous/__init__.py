"""What can be derived and proved of the continuous system behind a model."""
