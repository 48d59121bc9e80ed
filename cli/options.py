"""The options that commands share. Each is named after the Python argument that it feeds."""

import re
from pathlib import Path

import click

from bifurca.core.errors import BifurcaError


def assignments(
    _: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> dict[str, str]:
    """Read repeated NAME=VALUE options; one option may hold several, with commas between."""
    values: dict[str, str] = {}
    for text in given:
        for part in re.split(r"[,;](?=[^,;=]*=)", text):
            name, equals, value = (piece.strip() for piece in part.partition("="))
            if not (name and equals and value):
                raise BifurcaError(f"{option.opts[0]} {text}: expected {option.metavar}")
            if name in values:
                raise BifurcaError(f"{option.opts[0]}: '{name}' is given twice")
            values[name] = value
    return values


def split_state(text: str) -> list[str] | dict[str, str]:
    """Read X,Y or x=X,y=Y. Semicolons separate values that have decimal commas."""
    text = text.strip()
    if re.fullmatch(r"\([^()]*\)|\[[^\[\]]*\]", text):
        text = text[1:-1]
    parts = text.split(";" if ";" in text else ",")
    if all("=" in part for part in parts):
        return {name.strip(): value for name, value in (part.split("=", 1) for part in parts)}
    return parts


model = click.argument("model")
example = click.option("--example", metavar="NAME", help="Use an example of the model file.")
parameters = click.option(
    "--set",
    "parameters",
    metavar="NAME=VALUE",
    multiple=True,
    callback=assignments,
    help="Set a parameter; repeatable.",
)
start = click.option(
    "--from",
    "start",
    metavar="X,Y",
    callback=lambda _context, _option, text: None if text is None else split_state(text),
    help="The starting state.",
)
vary = click.option(
    "--vary",
    metavar="NAME=LO:HI[:N]",
    multiple=True,
    callback=assignments,
    help="Vary a parameter over a range.",
)
at = click.option(
    "--at",
    metavar="NAME|X,Y",
    callback=lambda _context, _option, text: (
        text if text is None or text.isidentifier() else split_state(text)
    ),
    help="A fixed point, by its name or as the nearest to a state.",
)
order = click.option(
    "--order",
    metavar="Q|Q1,Q2",
    callback=lambda _context, _option, text: None if text is None else split_state(text),
    help="In place of the scheme's order: one in (0, 1], or one for each state.",
)
transient = click.option(
    "--transient", type=click.IntRange(0), metavar="N", help="Steps to discard."
)
steps = click.option("--steps", type=click.IntRange(0), metavar="N", help="Steps to measure.")
threads = click.option("--threads", type=click.IntRange(1), metavar="N", help="Default: all cores.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
output = click.option(
    "-o", "--output", type=click.Path(path_type=Path), metavar="PATH", help="Write to a file."
)
