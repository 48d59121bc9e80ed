"""Written by `bifurca regenerate`; do not edit."""
