"""The kernel of a model: the one built at install if the equations are the catalogue's."""

import importlib
from functools import cache
from pathlib import Path
from types import ModuleType

import bifurca.generated
from bifurca.compiler.build import extension
from bifurca.compiler.emit import kernel_source
from bifurca.core.model import Model
from bifurca.runtime.kernel import Kernel

GENERATED = Path(bifurca.generated.__file__).parent


def compile_model(model: Model) -> Kernel:
    return Kernel(model, binary(kernel_source(model)))


@cache
def binary(source: str) -> ModuleType:
    for path in GENERATED.glob("*.pyx"):
        if path.read_text(encoding="utf-8") == source:
            try:
                return importlib.import_module(f"bifurca.generated.{path.stem}")
            except ModuleNotFoundError:
                break  # regenerated in a checkout, and not installed since
    return extension(source)
