"""A compiled model, with the methods of `bifurca.Kernel`. Written by bifurca; do not edit."""

from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from bifurca.core.model import Model as _Model
from bifurca.runtime.kernel import Kernel as _Kernel
from bifurca.runtime.kernel import exports as _exports

from bifurca.generated import _henon as _binary
from bifurca.generated import _henon_closed_forms as _closed_forms

_TABLES = {'name': 'henon',
 'title': 'Hénon map',
 'equations': {'x': '1 - a*x^2 + y', 'y': 'b*x'},
 'parameters': {'a': '1.4', 'b': '0.3'},
 'initial': ['0', '0'],
 'vary': {'a': [-0.2, 1.4]},
 'examples': {'plane': {'title': 'Periodic windows in the plane of both parameters',
                        'vary': {'a': [0.0, 2.0], 'b': [-0.5, 0.5]}}}}

globals().update(_exports(_Kernel(_Model(**_TABLES), _binary, _closed_forms)))

if _TYPE_CHECKING:

    def __getattr__(name: str) -> _Any: ...
