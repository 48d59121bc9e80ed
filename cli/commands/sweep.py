from typing import Any

import click

import bifurca
from bifurca.cli import options
from bifurca.cli.output import FIGURES, answer
from bifurca.runtime.sweeps.measures import MEASURES
from bifurca.runtime.sweeps.plan import CARRIES
from bifurca.runtime.sweeps.result import require_figure


@click.command("sweep")
@options.model
@options.vary
@click.option("--measure", metavar="NAME", help=f"One of: {', '.join(MEASURES)}.")
@options.example
@options.parameters
@options.start
@options.transient
@options.steps
@click.option("--max-period", type=click.IntRange(1), metavar="K", help="Default: 64.")
@click.option(
    "--carry",
    type=click.Choice(CARRIES, case_sensitive=False),
    help="Start each orbit where the one before it on the last axis ended.",
)
@options.threads
@click.option(
    "--chunk", type=click.IntRange(1), metavar="N", help="Grid points in a piece of work."
)
@click.option("--store", metavar="DIR", help="Write to disk as it goes, and resume from there.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@options.as_json
@options.output
def command(**given: Any) -> None:
    """Orbit diagrams, exponents, periods and more, over a grid of parameters."""
    if given["output"] and given["output"].suffix.lower() in FIGURES:
        require_figure(given["measure"] or "orbit", len(given["vary"]))  # before the work
    answer(bifurca.sweep, given, (".npz", ".csv", ".json", *FIGURES))
