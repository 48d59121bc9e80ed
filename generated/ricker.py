"""A compiled model, with the methods of `bifurca.Kernel`. Written by bifurca; do not edit."""

from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from bifurca.core.model import Model as _Model
from bifurca.runtime.kernel import Kernel as _Kernel
from bifurca.runtime.kernel import exports as _exports

from bifurca.generated import _ricker as _binary
from bifurca.generated import _ricker_closed_forms as _closed_forms

_TABLES = {'name': 'ricker',
 'title': 'Ricker map',
 'assume': ['r > 0', 'K > 0'],
 'equations': {'x': 'x*exp(r*(1 - x/K))'},
 'parameters': {'r': '2.3', 'K': '1'},
 'initial': ['0.5'],
 'vary': {'r': [1.5, 3.5]},
 'fixed_points': {'extinct': 'x = 0', 'positive': 'x != 0'},
 'examples': {'chaos': {'title': 'Chaos beyond the period-doubling cascade', 'set': {'r': '3'}}}}

globals().update(_exports(_Kernel(_Model(**_TABLES), _binary, _closed_forms)))

if _TYPE_CHECKING:

    def __getattr__(name: str) -> _Any: ...
