from typing import Any

import click

import bifurca
from bifurca.cli import options
from bifurca.cli.output import FIGURES, answer


@click.command("orbit")
@options.model
@options.example
@options.parameters
@options.start
@options.transient
@options.steps
@options.as_json
@options.output
def command(**given: Any) -> None:
    """Iterate the map, by default 100 steps."""
    answer(bifurca.orbit, given, (".csv", ".json", *FIGURES))
