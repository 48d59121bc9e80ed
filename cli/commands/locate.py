from typing import Any

import click

import bifurca
from bifurca.cli import options
from bifurca.cli.output import FIGURES, answer


@click.command()
@options.model
@options.example
@options.parameters
@options.vary
@options.start
@options.at
@click.option("--period", type=int, metavar="K", help="Cycles of least period K. Default: 1.")
@click.option(
    "--cascade",
    type=int,
    is_flag=False,
    flag_value=64,
    metavar="[K]",
    help="Follow the doublings from each flip, up to period K (64 if left out).",
)
@options.as_json
@options.output
def command(**given: Any) -> None:
    """Find and check every bifurcation as one parameter varies."""
    answer(bifurca.locate, given, (".json", ".csv", *FIGURES))
