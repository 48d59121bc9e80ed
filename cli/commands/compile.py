import json
from pathlib import Path

import click

import bifurca
from bifurca.cli import options


@click.command("compile")
@options.model
@options.as_json
@click.option("-o", "--output", type=click.Path(path_type=Path), metavar="DIR", required=True)
def command(model: str, as_json: bool, output: Path) -> None:
    """Write a compiled module of the model, to import from DIR."""
    path = bifurca.write_module(model, output)
    done = f"Wrote {path}. With {output} on Python's path: import {path.stem}"
    click.echo(json.dumps({"module": path.stem, "path": str(path)}) if as_json else done)
