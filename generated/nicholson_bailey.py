"""A compiled model, with the methods of `bifurca.Kernel`. Written by bifurca; do not edit."""

from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from bifurca.core.model import Model as _Model
from bifurca.runtime.kernel import Kernel as _Kernel
from bifurca.runtime.kernel import exports as _exports

from bifurca.generated import _nicholson_bailey as _binary
from bifurca.generated import _nicholson_bailey_closed_forms as _closed_forms

_TABLES = {'name': 'nicholson_bailey',
 'title': 'Nicholson-Bailey host-parasitoid model',
 'assume': ['R > 0', 'a > 0', 'c > 0'],
 'equations': {'H': 'R*H*exp(-a*P)', 'P': 'c*H*(1 - exp(-a*P))'},
 'parameters': {'R': '2', 'a': '0.068', 'c': '1'},
 'initial': ['25', '10'],
 'vary': {'R': [0.5, 3.0]},
 'fixed_points': {'extinct': 'H = 0 and P = 0', 'coexistence': 'H != 0 and P != 0'}}

globals().update(_exports(_Kernel(_Model(**_TABLES), _binary, _closed_forms)))

if _TYPE_CHECKING:

    def __getattr__(name: str) -> _Any: ...
