from typing import Any

import click

import bifurca
from bifurca.cli import options
from bifurca.cli.output import answer


@click.command()
@options.model
@options.example
@options.parameters
@options.start
@options.at
@click.option("--period", type=int, metavar="K", help="Cycles of least period K. Default: 1.")
@options.as_json
@options.output
def command(**given: Any) -> None:
    """Find all fixed points or cycles, with their multipliers."""
    answer(bifurca.points, given, (".json", ".csv"))
