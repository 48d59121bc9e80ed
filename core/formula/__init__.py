"""The formula language of model files, claims files and options."""
