from typing import Any

import click

import bifurca
from bifurca.cli import options
from bifurca.cli.output import answer


@click.command()
@click.argument("claims")
@click.option(
    "--only", metavar="ID", multiple=True, help="Judge these claims alone; * is any text."
)
@click.option(
    "--budget",
    type=float,
    metavar="SECONDS",
    help="Processor time for each step on a claim. Default: 10.",
)
@options.as_json
@options.output
def command(**given: Any) -> int:
    """Judge printed formulas against the derivation.

    CLAIMS is the path of a claims file, or the name of a catalogue paper. -o writes a referee's
    sheet (.html or .tex), or .json or .csv. The exit status is 1 if a claim does not hold.
    """
    result = answer(bifurca.verify, given, (".html", ".tex", ".json", ".csv"))
    return 0 if result.to_dict()["passed"] else 1
