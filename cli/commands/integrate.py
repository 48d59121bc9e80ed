from typing import Any

import click

from bifurca.cli import options
from bifurca.cli.output import FIGURES, answer
from bifurca.runtime.caputo.integrate import integrate

order = click.option(
    "--order",
    metavar="Q|Q1,Q2",
    callback=lambda _context, _option, text: None if text is None else options.split_state(text),
    help="In place of the scheme's order: one in (0, 1], or one for each state.",
)


@click.command()
@options.model
@click.option("--until", metavar="T", required=True, help="The time at which to stop.")
@click.option("--step", metavar="H", help="Shortened if it does not divide T. Default: T/10000.")
@order
@options.example
@options.parameters
@options.start
@options.as_json
@options.output
def command(**given: Any) -> None:
    """Solve the Caputo system behind a model, with full memory."""
    answer(integrate, given, (".json", ".csv", *FIGURES))
