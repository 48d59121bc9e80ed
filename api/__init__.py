"""Bifurcation analysis of discrete maps, from a short model file.

Each name is imported when first used, so that importing bifurca loads no SymPy.
"""

from importlib import import_module as _import_module

__version__ = "0.1.0"

_HOMES = {
    "BifurcaError": "core.errors",
    "Model": "core.model",
    "load": "core.modelfile",
    "catalogue": "core.catalogue",
    "Kernel": "runtime.kernel",
    "write_module": "compiler.export",
    "orbit": "runtime.orbits.orbit",
    "attractor": "runtime.orbits.attractor",
    "zero_one": "runtime.orbits.zero_one",
    "sweep": "runtime.sweeps.sweep",
    "load_sweep": "runtime.sweeps.storage",
    "basins": "runtime.sweeps.basins",
    "points": "runtime.cycles.points",
    "locate": "runtime.bifurcations.locate",
    "curves": "runtime.curves.curves",
    "integrate": "runtime.caputo.integrate",
    "derivation": "derive.derivation",
    "verify": "derive.claims.verify",
    "control": "derive.control.control",
    "compare_controls": "derive.control.comparison",
    "write_report": "report.write",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'bifurca' has no attribute {name!r}")
    return getattr(_import_module(f"bifurca.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
