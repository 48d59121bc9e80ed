from typing import Any

import click

import bifurca
from bifurca.cli import options
from bifurca.cli.output import FIGURES, answer


@click.command("zero-one")
@click.argument("series", metavar="FILE")
@click.option("--column", metavar="NAME|N", help="The column's heading, or its number from 1.")
@options.as_json
@options.output
def command(**given: Any) -> None:
    """The 0-1 test for chaos, on a series in a CSV file."""
    answer(bifurca.zero_one, given, (".csv", ".json", *FIGURES))
