import json

import click

import bifurca
from bifurca.cli import options
from bifurca.cli.output import show
from bifurca.core.errors import within
from bifurca.core.files import read_text
from bifurca.core.modelfile import find_model


@click.command("models")
@click.argument("name", required=False)
@options.as_json
def command(name: str | None, as_json: bool) -> None:
    """List the catalogue, or print the file of one of its models."""
    if name is None:
        show(bifurca.catalogue(), as_json)
    elif as_json:
        click.echo(json.dumps(bifurca.load(name).to_dict()))
    else:
        with within(name):
            click.echo(read_text(find_model(name)), nl=False)
