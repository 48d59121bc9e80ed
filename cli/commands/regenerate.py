import click

from bifurca.cli import options
from bifurca.cli.output import show


@click.command("regenerate")
@click.option("--check", is_flag=True, help="Write nothing; exit 1 if a file is out of date.")
@options.as_json
def command(check: bool, as_json: bool) -> int:
    """Rewrite generated/ from the catalogue's model files."""
    from bifurca.report.regenerate import regenerate  # slow to import, and --help loads this file

    result = regenerate(check)
    show(result, as_json)
    return int(check and bool(result.changed))
