"""A compiled model, with the methods of `bifurca.Kernel`. Written by bifurca; do not edit."""

from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from bifurca.core.model import Model as _Model
from bifurca.runtime.kernel import Kernel as _Kernel
from bifurca.runtime.kernel import exports as _exports

from bifurca.generated import _leslie_gower as _binary
from bifurca.generated import _leslie_gower_closed_forms as _closed_forms

_TABLES = {'name': 'leslie_gower',
 'title': 'Leslie-Gower model with an Allee threshold for the prey and fearful predators',
 'source': 'A. Almaslokh, I. M. E. Abdelstar and A. A. Elsadany, Bifurcations and chaos control '
           'for a discrete fractional-order Leslie-Gower model incorporating fear in predators and '
           'Allee effect in prey, AIMS Press, 2026',
 'assume': ['a > 0', 'b > 0', 'c > 0', 'd > 0', 'e > 0', 'h > 0', '0 < q and q < 1', 'H > 0'],
 'equations': {'L': 'a*L*(1 - L)*(L - b) - c*L*G', 'G': 'G/(d + G)*(1 - G/(e + L))'},
 'scheme': {'kind': 'piecewise-constant', 'step': 'h', 'order': 'q', 'gain': 'H'},
 'parameters': {'a': '4.035',
                'b': '0.2',
                'c': '0.25',
                'd': '7.5',
                'e': '0.09',
                'q': '0.95',
                'h': '0.8'},
 'initial': ['0.6', '0.5'],
 'vary': {'a': [4.0, 5.2]},
 'fixed_points': {'P0': 'L = 0 and G = 0',
                  'P1': 'L = 0 and G != 0',
                  'P2': 'L = b and G = 0',
                  'P3': 'L = 1 and G = 0',
                  'P6': 'L != 0 and G != 0 and 2*a*L < a*(1 + b) - c',
                  'P7': 'L != 0 and G != 0 and 2*a*L > a*(1 + b) - c'},
 'examples': {'flip': {'title': 'Figures 1 and 2: a period-doubling cascade in a',
                       'set': {'a': '4.4'},
                       'vary': {'a': [4.0, 5.2]}},
              'neimark-sacker': {'title': 'Figure 3 over a wider range: an invariant curve leaves '
                                          'P7 as the step grows',
                                 'set': {'a': '1', 'h': '7.5'},
                                 'from': ['0.54', '0.62'],
                                 'vary': {'h': [0.01, 10.0]}},
              'small-step': {'title': 'Figures 3 and 4: the printed range of steps, over which P7 '
                                      'stays stable',
                             'set': {'a': '1', 'h': '0.9'},
                             'vary': {'h': [0.01, 1.0]}},
              'chaos': {'title': 'Table 1, Figures 5-7: the chaotic attractor that the three '
                                 'controls act on',
                        'set': {'a': '5.175'}},
              'control': {'title': 'Section 7: the unstable P7 at the value of a given in the text',
                          'set': {'a': '4.4'}}},
 'figures': [{'kind': 'parameters',
              'label': 'Table 1',
              'caption': 'The settings of the figures.',
              'examples': ['flip', 'small-step', 'chaos']},
             {'kind': 'orbit-diagram',
              'label': 'Figure 1',
              'caption': 'The period-doubling cascade in `a`, with its flips located up to period '
                         '8.',
              'example': 'flip',
              'cascade': 8},
             {'kind': 'phase-portrait',
              'label': 'Figure 2',
              'caption': "Through the cascade. The paper's text gives the first and the last of "
                         'these values.',
              'values': {'a': ['4.035', '4.4', '4.9', '5.02', '5.034', '5.175']}},
             {'kind': 'orbit-diagram',
              'label': 'Figure 3',
              'caption': 'The printed range of steps, in which the paper reports a Neimark–Sacker '
                         'point at `h` = 0.724.',
              'example': 'small-step'},
             {'kind': 'orbit-diagram',
              'label': 'Beside Figure 3',
              'caption': 'A wider range, which holds the Neimark–Sacker point, from a start near '
                         '`P7`.',
              'example': 'neimark-sacker'},
             {'kind': 'phase-portrait',
              'label': 'Figure 4',
              'caption': "The two steps of the paper's portraits.",
              'example': 'small-step',
              'values': {'h': ['0.012', '0.9']}},
             {'kind': 'orbit-diagram',
              'label': 'Figure 5(a)',
              'caption': 'OGY control through `a`, as its second gain varies. The paper reports a '
                         'stable `P7` for `nu2` between −2.45 and 3.',
              'example': 'chaos',
              'control': {'method': 'ogy', 'through': 'a', 'gains': ['nu1=0.2', 'nu2'], 'at': 'P7'},
              'vary': {'nu2': [-6, 6]}},
             {'kind': 'phase-portrait',
              'label': 'Figure 5(b–e)',
              'caption': "Inside and outside the printed interval. The paper's text gives no "
                         'values.',
              'example': 'chaos',
              'control': {'method': 'ogy', 'through': 'a', 'gains': ['nu1=0.2', 'nu2'], 'at': 'P7'},
              'values': {'nu2': [-4, -2, 2, 4]}},
             {'kind': 'control',
              'label': 'Beside Figure 5',
              'caption': 'The gains of OGY control that do stabilise `P7`.',
              'example': 'chaos',
              'control': {'method': 'ogy', 'through': 'a', 'gains': ['nu1', 'nu2'], 'at': 'P7'}},
             {'kind': 'orbit-diagram',
              'label': 'Figure 6(a)',
              'caption': 'Hybrid control as its gain varies. The paper reports a stable `P7` for '
                         '`nu` between 0.5 and 1.',
              'example': 'chaos',
              'control': {'method': 'hybrid', 'gains': 'nu', 'at': 'P7'},
              'vary': {'nu': ['0.01', 1]}},
             {'kind': 'phase-portrait',
              'label': 'Figure 6(b–e)',
              'caption': "Inside and outside the printed interval. The paper's text gives no "
                         'values.',
              'example': 'chaos',
              'control': {'method': 'hybrid', 'gains': 'nu', 'at': 'P7'},
              'values': {'nu': ['0.4', '0.7', '0.85', '0.99']}},
             {'kind': 'control',
              'label': 'Figure 7(a)',
              'caption': 'The triangle of gains for state feedback on the prey.',
              'example': 'chaos',
              'control': {'method': 'feedback',
                          'through': 'L',
                          'gains': ['j1', 'j2'],
                          'sign': 'plus',
                          'at': 'P7'}},
             {'kind': 'phase-portrait',
              'label': 'Figure 7(b–e)',
              'caption': "Gains inside and outside the triangle. The paper's text gives no values.",
              'example': 'chaos',
              'control': {'method': 'feedback',
                          'through': 'L',
                          'gains': ['j1', 'j2'],
                          'sign': 'plus',
                          'at': 'P7'},
              'values': {'j1': ['0.9', '0.7', '0.4', '0.05'], 'j2': ['-0.1', 0, 0, 0]}}]}

globals().update(_exports(_Kernel(_Model(**_TABLES), _binary, _closed_forms)))

if _TYPE_CHECKING:

    def __getattr__(name: str) -> _Any: ...
