"""A model as the text of a model file."""

import tomli_w

from bifurca.core.model import Model
from bifurca.core.modelfile import FORMAT


def model_text(model: Model) -> str:
    """TOML that `parse_model` reads back as the same model. Its name is that of the file."""
    tables = model.to_dict()
    del tables["name"]
    if "initial" in tables:
        tables["initial"] = dict(zip(model.states, tables["initial"], strict=True))
    return tomli_w.dumps({"format": FORMAT, **tables})
