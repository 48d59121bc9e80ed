from pathlib import Path
from typing import Any

import click

import bifurca
from bifurca.cli import options
from bifurca.cli.output import answer


@click.command()
@options.model
@click.option(
    "-o",
    "--output",
    "folder",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="The folder to write to. Default: MODEL-report.",
)
@options.example
@options.parameters
@options.start
@options.vary
@click.option("--claims", metavar="FILE", help="Judge this claims file, and show the verdicts.")
@click.option("--brief", is_flag=True, help="Leave out the model file's own figures and claims.")
@options.as_json
def command(**given: Any) -> None:
    """Write a checked bifurcation report: one offline page, with its appendix, data and figures."""
    answer(bifurca.write_report, given)
