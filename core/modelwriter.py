"""A model as plain data, and as the text of a model file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import tomli_w

from bifurca.core.formula.tree import Formula
from bifurca.core.setting import Example, Range

if TYPE_CHECKING:
    from bifurca.core.model import Model

#: The format of model files.
FORMAT = 1


def model_text(model: Model) -> str:
    """TOML that `parse_model` reads back as the same model. Its name is that of the file."""
    tables = model_tables(model)
    del tables["name"]
    if "initial" in tables:
        tables["initial"] = dict(zip(model.states, tables["initial"], strict=True))
    return tomli_w.dumps({"format": FORMAT, **tables})


def model_tables(model: Model) -> dict[str, Any]:
    tables = {
        "name": model.name,
        "title": model.title,
        "source": model.source,
        "assume": [str(condition) for condition in model.assumptions],
        "let": _texts(model.let),
        "equations": _texts(dict(zip(model.states, model.equations, strict=True))),
        "scheme": model.scheme and model.scheme.to_dict(),
        "parameters": dict.fromkeys(model.parameters, "") | _texts(model.defaults),
        "initial": [str(value) for value in model.initial or ()],
        "vary": _spans(model.vary),
        "fixed_points": _texts(model.fixed_points),
        "examples": {key: _example(example) for key, example in model.examples.items()},
        "latex": model.latex,
        "bases": _plain(model.bases),
        "figures": _plain(model.figures),
    }
    return {key: value for key, value in tables.items() if value}


def _texts(formulas: Mapping[str, Formula]) -> dict[str, str]:
    return {name: str(formula) for name, formula in formulas.items()}


def _spans(ranges: Sequence[Range]) -> dict[str, list[float]]:
    return {r.name: [r.low, r.high, *([r.count] if r.count else [])] for r in ranges}


def _example(example: Example) -> dict[str, Any]:
    table = {
        "title": example.title,
        "set": _texts(example.values),
        "from": [str(value) for value in example.start or ()],
        "vary": _spans(example.vary),
    }
    return {key: value for key, value in table.items() if value}


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    return value if isinstance(value, str | int | float) else str(value)
