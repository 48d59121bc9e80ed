import json
from pathlib import Path

import click

from bifurca.cli import options
from bifurca.core.errors import BifurcaError
from bifurca.core.files import write_text
from bifurca.templates import render


@click.command("new")
@click.argument("name")
@options.as_json
@options.output
def command(name: str, as_json: bool, output: Path | None) -> None:
    """Write NAME.toml, a commented model file to start from."""
    path = output or Path(name if name.lower().endswith(".toml") else f"{name}.toml")
    if path.exists():
        raise BifurcaError(f"{path} exists already: choose another name")
    # A JSON string is a TOML string too.
    write_text(path, render("starter.toml.j2", title=json.dumps(path.stem, ensure_ascii=False)))
    done = f"Wrote {path}. Edit it, then run: bifurca report {path} -o report"
    click.echo(json.dumps({"path": str(path)}) if as_json else done)
