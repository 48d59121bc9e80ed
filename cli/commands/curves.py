from typing import Any

import click

import bifurca
from bifurca.cli import options
from bifurca.cli.output import FIGURES, answer
from bifurca.core.errors import BifurcaError
from bifurca.core.files import replacing


@click.command()
@options.model
@options.example
@options.parameters
@options.start
@options.vary
@options.at
@click.option("--period", type=int, metavar="K", help="Cycles of least period K. Default: 1.")
@click.option("--lines", type=int, metavar="N", help="Inner search lines each way. Default: 2.")
@click.option(
    "--over",
    type=click.Choice(["period", "lyapunov", "none"]),
    help="The plane under the curves in a figure. Default: period.",
)
@options.as_json
@options.output
def command(**given: Any) -> None:
    """Continue bifurcation curves in two parameters, with their codimension-two points."""
    over, output = given.pop("over"), given["output"]
    if over is None:
        answer(bifurca.curves, given, (".json", ".csv", *FIGURES))
        return
    if output is None or output.suffix.lower() not in FIGURES:
        raise BifurcaError(
            f"--over needs a figure to draw: -o NAME, ending in {', '.join(FIGURES)}"
        )
    result = answer(bifurca.curves, given | {"output": None})
    with replacing(output) as temporary:
        figure = result.plot(over=None if over == "none" else over)
        figure.savefig(temporary, format=output.suffix[1:].lower(), dpi=300)
