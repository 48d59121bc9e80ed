from typing import Any

import click

import bifurca
from bifurca.cli import options
from bifurca.cli.output import FIGURES, answer


@click.command("attractor")
@options.model
@options.example
@options.parameters
@options.start
@options.transient
@options.steps
@options.as_json
@options.output
def command(**given: Any) -> None:
    """The type, period and Lyapunov exponents of what an orbit settles to."""
    answer(bifurca.attractor, given, (".json", *FIGURES))
