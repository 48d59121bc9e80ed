"""Bifurcation analysis of discrete maps, from a short model file.

Each name is imported when first used, so that importing bifurca loads no SymPy.
"""

import lazy_loader as _lazy_loader

__version__ = "0.1.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
