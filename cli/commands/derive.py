from pathlib import Path
from typing import Any

import click

import bifurca
from bifurca.cli import options
from bifurca.cli.output import check_suffix
from bifurca.core.errors import BifurcaError


def _varied(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> Any:
    """Read NAME, NAME,NAME or NAME=LO:HI."""
    parts = [part for text in given for part in ([text] if "=" in text else text.split(","))]
    return {name.strip(): span for name, _, span in (part.partition("=") for part in parts)}


@click.command()
@options.model
@options.example
@options.parameters
@click.option(
    "--vary",
    metavar="NAME[=LO:HI]",
    multiple=True,
    callback=_varied,
    help="The bifurcation parameter; repeatable. A range is for numeric results only.",
)
@options.at
@click.option("--basis", metavar="NAME", help="Use only this one of the model's [bases].")
@click.option(
    "--shift",
    type=click.Choice(["moved", "held"]),
    help="Move the fixed point with the parameter, or hold it.",
)
@click.option("--budget", type=float, metavar="SECONDS", help="Default: 15; inf sets no limit.")
@click.option("--full", is_flag=True, help="Print every step, not just the results.")
@click.option("--latex", is_flag=True, help="Print every step as a LaTeX document.")
@options.as_json
@options.output
def command(full: bool, latex: bool, as_json: bool, output: Path | None, **given: Any) -> None:
    """Fixed points, regions, thresholds and normal forms, as formulas.

    Values given with --set are put into the formulas; all other parameters stay symbols.
    """
    if latex and as_json:
        raise BifurcaError("give --latex or --json, not both; -o FILE.tex can go with --json")
    check_suffix(output, (".json", ".tex"))
    result = bifurca.derivation(**{key: value for key, value in given.items() if value is not None})
    if output:
        result.save(output)
    click.echo(result.to_json() if as_json else result.latex() if latex else result.text(full))
