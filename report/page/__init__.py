"""The page of a report: what is studied, how it is told, and where it is written."""
