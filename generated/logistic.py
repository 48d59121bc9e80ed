"""A compiled model, with the methods of `bifurca.Kernel`. Written by bifurca; do not edit."""

from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from bifurca.core.model import Model as _Model
from bifurca.runtime.kernel import Kernel as _Kernel
from bifurca.runtime.kernel import exports as _exports

from bifurca.generated import _logistic as _binary
from bifurca.generated import _logistic_closed_forms as _closed_forms

_TABLES = {'name': 'logistic',
 'title': 'Logistic map',
 'assume': ['r > 0'],
 'equations': {'x': 'r*x*(1 - x)'},
 'parameters': {'r': '3.2'},
 'initial': ['0.3'],
 'vary': {'r': [2.5, 4.0]},
 'fixed_points': {'extinct': 'x = 0', 'positive': 'x != 0'},
 'examples': {'chaos': {'title': 'Chaos beyond the period-doubling cascade', 'set': {'r': '3.9'}},
              'period-three': {'title': 'The window of period three',
                               'set': {'r': '3.835'},
                               'vary': {'r': [3.82, 3.86]}}}}

globals().update(_exports(_Kernel(_Model(**_TABLES), _binary, _closed_forms)))

if _TYPE_CHECKING:

    def __getattr__(name: str) -> _Any: ...
