"""One module for each command, whose `command` takes arguments and prints a result."""
