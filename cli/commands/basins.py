from typing import Any

import click

import bifurca
from bifurca.cli import options
from bifurca.cli.output import FIGURES, answer


@click.command("basins")
@options.model
@options.vary
@options.example
@options.parameters
@options.start
@options.transient
@options.as_json
@options.output
def command(**given: Any) -> None:
    """Coexisting attractors and their basins; --vary takes starting states."""
    answer(bifurca.basins, given, (".npz", ".csv", ".json", *FIGURES))
