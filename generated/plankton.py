"""A compiled model, with the methods of `bifurca.Kernel`. Written by bifurca; do not edit."""

from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from bifurca.core.model import Model as _Model
from bifurca.runtime.kernel import Kernel as _Kernel
from bifurca.runtime.kernel import exports as _exports

from bifurca.generated import _plankton as _binary
from bifurca.generated import _plankton_closed_forms as _closed_forms

_TABLES = {'name': 'plankton',
 'title': 'Phytoplankton-zooplankton model with toxins and Holling II grazing',
 'source': 'M. B. Almatrafi, Stability and bifurcation of a fractional-order '
           'phytoplankton-zooplankton model with Holling type-II response, AIMS Press, 2025',
 'assume': ['R > 0',
            'delta > 0',
            'f > 0',
            'M > 0',
            'c > 0',
            'd > 0',
            's > 0',
            'omega > 0',
            '0 < gamma and gamma <= 1',
            'W > 0'],
 'equations': {'x': 'R*x*(1 - x) - delta*x*y/(f + x) - M*x^2', 'y': '(c - d)*x*y/(f + x) - s*y'},
 'scheme': {'kind': 'piecewise-constant', 'step': 'omega', 'order': 'gamma', 'gain': 'W'},
 'parameters': {'R': '5.23',
                'delta': '5.895',
                'f': '0.798',
                'M': '1.05',
                'c': '6.798',
                'd': '3.13',
                's': '0.675',
                'gamma': '0.5',
                'omega': '0.0247'},
 'initial': ['0.12', '0.72'],
 'vary': {'omega': [0.001, 0.1849]},
 'fixed_points': {'O': 'x = 0 and y = 0', 'E': 'x != 0 and y = 0', 'P': 'x != 0 and y != 0'},
 'examples': {'neimark-sacker': {'title': 'Example 8.1, Figures 2 and 3: an invariant curve grows '
                                          'with the step',
                                 'vary': {'omega': [0.001, 0.1849]}},
              'large-step': {'title': 'Example 8.1, Figure 4: the attractor at the end of the '
                                      'range',
                             'set': {'omega': '0.1849'}},
              'flip': {'title': 'Example 8.2, Figures 5 and 6: period doubling in the step',
                       'set': {'R': '2.97',
                               'delta': '4.1',
                               'f': '1.95',
                               'M': '0.571',
                               'c': '3.89',
                               'd': '1.7',
                               's': '0.63',
                               'omega': '0.45'},
                       'from': ['0.71', '0.3'],
                       'vary': {'omega': [0.001, 0.8]}},
              'hybrid-control': {'title': 'Example 7.2, Figure 1: an unstable P, which hybrid '
                                          'control with gain 0.9 stabilises',
                                 'set': {'gamma': '0.75', 'omega': '0.092'},
                                 'from': ['0.19', '0.64']}},
 'latex': {'E': '\\mathcal{E}', 'P': '\\mathcal{P}'},
 'bases': {'neimark-sacker': {'at': 'P',
                              'kind': 'neimark-sacker',
                              'vary': 'omega',
                              'shift': 'held',
                              'matrix': [['J12', '0'], ['re - J11', '-im']]}},
 'figures': [{'kind': 'parameters',
              'label': 'Table 1',
              'caption': "The names of the model, with their values in the paper's examples.",
              'examples': ['hybrid-control', 'neimark-sacker', 'flip'],
              'meanings': {'x': 'phytoplankton',
                           'y': 'zooplankton',
                           'R': 'growth rate of phytoplankton',
                           'delta': 'largest rate of grazing',
                           'f': 'half-saturation level of grazing',
                           'M': 'loss of phytoplankton to toxins',
                           'c': 'gain of zooplankton from grazing',
                           'd': 'loss of zooplankton to toxic prey',
                           's': 'death rate of zooplankton',
                           'gamma': 'order',
                           'omega': 'step'}},
             {'kind': 'phase-portrait',
              'label': 'Figure 1',
              'caption': 'Without control (`xi` = 1), and under hybrid control.',
              'example': 'hybrid-control',
              'control': {'method': 'hybrid', 'gains': 'xi'},
              'values': {'xi': [1, '0.9']},
              'series': True},
             {'kind': 'control',
              'label': 'Beside Figure 1',
              'caption': 'All the gains of hybrid control that stabilise `P` there.',
              'example': 'hybrid-control',
              'control': {'method': 'hybrid', 'gains': 'xi=0.9'},
              'orbit': False},
             {'kind': 'orbit-diagram',
              'label': 'Figure 2',
              'caption': 'An invariant curve grows with the step.',
              'example': 'neimark-sacker'},
             {'kind': 'phase-portrait',
              'label': 'Figure 3',
              'caption': 'Below the Neimark–Sacker point, at its printed value, and above it.',
              'values': {'omega': ['0.0129', '0.0217', '0.0247']},
              'series': True},
             {'kind': 'phase-portrait',
              'label': 'Figure 4',
              'caption': 'The attractors at the end of the range, where the paper reports strange '
                         'ones.',
              'values': {'omega': ['0.178', '0.1849']},
              'series': True},
             {'kind': 'orbit-diagram',
              'label': 'Figure 5',
              'caption': "Period doubling in the step, with the `f` of the paper's captions. The "
                         'flip of `P` is subcritical, and the cascade is that of phytoplankton '
                         'alone.',
              'example': 'flip'},
             {'kind': 'phase-portrait',
              'label': 'Figure 6',
              'caption': 'Through the cascade. The paper gives no step for its stable fixed point, '
                         'so 0.4 is used.',
              'example': 'flip',
              'values': {'omega': ['0.4', '0.45', '0.543', '0.8']},
              'series': True}]}

globals().update(_exports(_Kernel(_Model(**_TABLES), _binary, _closed_forms)))

if _TYPE_CHECKING:

    def __getattr__(name: str) -> _Any: ...
