"""A compiled model, with the methods of `bifurca.Kernel`. Written by bifurca; do not edit."""

from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from bifurca.core.model import Model as _Model
from bifurca.runtime.kernel import Kernel as _Kernel
from bifurca.runtime.kernel import exports as _exports

from bifurca.generated import _ratio_dependent as _binary
from bifurca.generated import _ratio_dependent_closed_forms as _closed_forms

_TABLES = {'name': 'ratio_dependent',
 'title': 'Ratio-dependent prey-predator model',
 'source': 'I. Alraddadi, R. Perumal, R. Ahmed, J. Khan and Y. Lee, Stability and bifurcation '
           'analysis of a fractional-order prey-predator model with ratio-dependent functional '
           'response, AIMS Mathematics 11, 1412-1448, 2026, doi:10.3934/math.2026060',
 'assume': ['a > 0', 'b > 0', '0 < c and c < 1', 'theta > 0', '0 < sigma and sigma <= 1', 'M > 0'],
 'equations': {'x': 'x*(1 - x) - a*x*y/(x + y)', 'y': 'b*y*(x/(x + y) - c)'},
 'scheme': {'kind': 'piecewise-constant', 'step': 'theta', 'order': 'sigma', 'gain': 'M'},
 'parameters': {'a': '1.2', 'b': '0.92', 'c': '0.45', 'sigma': '0.95', 'theta': '3.66'},
 'initial': ['0.35', '0.4'],
 'vary': {'a': [1.05, 1.3]},
 'fixed_points': {'E1': 'x = 1 and y = 0', 'Estar': 'x != 0 and y != 0'},
 'examples': {'flip': {'title': 'Section 13.1, Figures 3-5: period doubling as a falls',
                       'set': {'a': '4.3', 'b': '0.5', 'c': '0.95', 'M': '3.5'},
                       'from': ['0.75', '0.05'],
                       'vary': {'a': [2.8, 4.8]}},
              'chaos': {'title': 'Section 13.1, Figure 5: past the end of the cascade',
                        'set': {'a': '2.8', 'b': '0.5', 'c': '0.95', 'M': '3.5'},
                        'from': ['0.75', '0.05'],
                        'vary': {'a': [2.8, 4.8]}},
              'flip-plane': {'title': 'Section 13.1, Figure 6: the cascade in the (a, M) plane',
                             'set': {'a': '4.3', 'b': '0.5', 'c': '0.95', 'M': '3.5'},
                             'from': ['0.75', '0.05'],
                             'vary': {'a': [2.8, 4.8], 'M': [3.2, 3.8]}},
              'neimark-sacker': {'title': 'Section 13.2, Figures 7 and 8: an invariant curve grows '
                                          'with a',
                                 'set': {'M': '3.5'},
                                 'vary': {'a': [1.05, 1.3]}},
              'period-7': {'title': 'Section 13.2, Figure 8(e): locking on the invariant curve',
                           'set': {'a': '1.27', 'M': '3.5'}},
              'neimark-sacker-plane': {'title': 'Section 13.2, Figure 9: the invariant curve in '
                                                'the (a, M) plane',
                                       'set': {'M': '3.5'},
                                       'vary': {'a': [0.05, 1.5], 'M': [2.2, 4.8]}},
              'integer-order': {'title': 'Section 13.3, Figure 10: order 1 with a unit step',
                                'set': {'sigma': '1', 'theta': '1'},
                                'vary': {'a': [1.05, 1.53]}},
              'continuous-hopf': {'title': 'Section 9.1, Figure 1: the Caputo system on both sides '
                                           'of its Hopf order',
                                  'set': {'a': '1.55', 'sigma': '0.99', 'theta': '0.015625'},
                                  'from': ['0.5', '0.2'],
                                  'vary': {'sigma': [0.9, 1.0]}},
              'continuous-stable': {'title': 'Section 9.2, Figure 2: the Caputo system settles on '
                                             'coexistence',
                                    'set': {'a': '1.55', 'theta': '0.015625'},
                                    'from': ['0.1', '0.2']}},
 'latex': {'Estar': 'E^*'},
 'bases': {'flip': {'at': 'Estar',
                    'kind': 'flip',
                    'vary': 'a',
                    'matrix': [['-(2 - b*c*M + b*c^2*M)/(b*(c - 1)^2*M)',
                                '-(2*c^2 - c^2*M)/((c - 1)*(2 + 2*c - b*c*M + b*c^2*M))'],
                               ['1', '1']]},
           'neimark-sacker': {'at': 'Estar',
                              'kind': 'neimark-sacker',
                              'vary': 'a',
                              'matrix': [['J12', '0'], ['re - J11', '-im']]}},
 'figures': [{'kind': 'caputo',
              'label': 'Figure 1',
              'caption': 'The Caputo system as its order falls. The paper does not say how long it '
                         'runs.',
              'example': 'continuous-hopf',
              'values': {'sigma': [1, '0.99', '0.98', '0.95', '0.9']},
              'until': 500,
              'step': '2^-6'},
             {'kind': 'equilibria',
              'label': 'Section 9.1',
              'caption': 'The equilibria behind Figure 1. Below its critical order, `Estar` is '
                         'stable.',
              'example': 'continuous-hopf'},
             {'kind': 'caputo',
              'label': 'Figure 2',
              'caption': 'The Caputo system from four starts.',
              'example': 'continuous-stable',
              'starts': [['0.1', '0.2'], ['0.6', '0.2'], ['0.4', '0.1'], ['0.2', '0.2']],
              'until': 300,
              'step': '2^-6'},
             {'kind': 'orbit-diagram',
              'label': 'Figure 3',
              'caption': 'Period doubling as `a` falls, with the largest exponent.',
              'example': 'flip'},
             {'kind': 'phase-portrait',
              'label': 'Figure 4',
              'caption': 'The first steps of the cascade.',
              'example': 'flip',
              'values': {'a': ['4.31', '4.3', '3.4', '3.25']},
              'series': True},
             {'kind': 'phase-portrait',
              'label': 'Figure 5',
              'caption': 'Beyond the end of the cascade.',
              'example': 'flip',
              'values': {'a': ['3.15', '2.8']},
              'series': True},
             {'kind': 'parameter-plane',
              'label': 'Figure 6',
              'caption': 'The period and the largest exponent, about the flip.',
              'example': 'flip-plane'},
             {'kind': 'orbit-diagram',
              'label': 'Figure 7',
              'caption': 'An invariant curve is born as `a` rises.',
              'example': 'neimark-sacker'},
             {'kind': 'phase-portrait',
              'label': 'Figure 8(a–f)',
              'caption': 'The invariant curve grows, locks and returns. Of these values the '
                         "paper's text gives only `a` = 1.27.",
              'example': 'neimark-sacker',
              'values': {'a': ['1.19', '1.205', '1.22', '1.24', '1.27', '1.29']}},
             {'kind': 'attractor-stack',
              'label': 'Figure 8(g)',
              'caption': 'The invariant curves along the axis of `a`.',
              'example': 'neimark-sacker',
              'values': {'a': ['1.19', '1.2', '1.21', '1.22', '1.23', '1.24', '1.25']}},
             {'kind': 'parameter-plane',
              'label': 'Figure 9',
              'caption': 'The period and the largest exponent, about the Neimark–Sacker point.',
              'example': 'neimark-sacker-plane'},
             {'kind': 'bifurcation-curves',
              'label': 'Beside Figure 9',
              'caption': 'The same plane, with the bifurcation curves that bound its regions.',
              'example': 'neimark-sacker-plane'},
             {'kind': 'orders',
              'label': 'Figure 10',
              'caption': "Panel (b) is the paper's order 1 with a unit step. Panel (a) has the "
                         'order and step of Figure 7, with which the paper compares it, and panel '
                         '(c) that order with a unit step.',
              'example': 'integer-order',
              'values': {'sigma': ['0.95', 1, '0.95'], 'theta': ['3.66', 1, 1]}}]}

globals().update(_exports(_Kernel(_Model(**_TABLES), _binary, _closed_forms)))

if _TYPE_CHECKING:

    def __getattr__(name: str) -> _Any: ...
