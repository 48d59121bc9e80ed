from typing import Any

import click

from bifurca.cli import options
from bifurca.cli.output import FIGURES, answer
from bifurca.runtime.caputo.integrate import integrate


@click.command()
@options.model
@click.option("--until", metavar="T", required=True, help="The time at which to stop.")
@click.option("--step", metavar="H", help="Shortened if it does not divide T. Default: T/10000.")
@options.order
@options.example
@options.parameters
@options.start
@options.as_json
@options.output
def command(**given: Any) -> None:
    """Solve the Caputo system behind a model, with full memory."""
    answer(integrate, given, (".json", ".csv", *FIGURES))
