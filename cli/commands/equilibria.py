from typing import Any

import click

from bifurca.cli import options
from bifurca.cli.output import FIGURES, answer
from bifurca.derive.continuous.equilibria import equilibria


@click.command()
@options.model
@options.order
@options.example
@options.parameters
@options.at
@options.as_json
@options.output
def command(**given: Any) -> None:
    """Equilibria of the Caputo system: stability, and the Hopf order."""
    answer(equilibria, given, (".json", ".csv", *FIGURES))
