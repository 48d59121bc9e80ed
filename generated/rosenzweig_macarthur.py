"""A compiled model, with the methods of `bifurca.Kernel`. Written by bifurca; do not edit."""

from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from bifurca.core.model import Model as _Model
from bifurca.runtime.kernel import Kernel as _Kernel
from bifurca.runtime.kernel import exports as _exports

from bifurca.generated import _rosenzweig_macarthur as _binary
from bifurca.generated import _rosenzweig_macarthur_closed_forms as _closed_forms

_TABLES = {'name': 'rosenzweig_macarthur',
 'title': 'Rosenzweig-MacArthur prey-predator model with an Euler step',
 'source': 'T. Bouguettoucha, N. Boukhalfa and M.-S. Abdelouahab, Nonlinear dynamics and chaos '
           'control of a discrete Rosenzweig-MacArthur prey-predator model, Journal of Innovative '
           'Applied Mathematics and Computational Sciences 5(1), 97-119, 2025, '
           'doi:10.58205/jiamcs.v5i1.1873',
 'assume': ['r > 0', 'K > 0', 'b > 0', 'H > 0', 'm > 0', 'c > 0', 'h > 0'],
 'equations': {'x': 'r*x*(1 - x/K) - b*x*y/(x + H)', 'y': 'y*(-m + c*x/(x + H))'},
 'scheme': {'kind': 'euler', 'step': 'h'},
 'parameters': {'r': '2.8',
                'K': '0.2168',
                'b': '0.9',
                'H': '0.7',
                'm': '0.7',
                'c': '3.5',
                'h': '1'},
 'initial': ['0.176', '0.5259'],
 'vary': {'K': [0.1, 0.55]},
 'fixed_points': {'P1': 'x = 0 and y = 0', 'P2': 'x != 0 and y = 0', 'P3': 'x != 0 and y != 0'},
 'examples': {'flip': {'title': 'Example 3.11, Figure 3.1: P3 flips as K falls',
                       'vary': {'K': [0.1, 0.55]}},
              'neimark-sacker': {'title': 'Example 3.11, Figure 3.1: an invariant curve leaves P3 '
                                          'as K rises',
                                 'set': {'K': '0.41'},
                                 'vary': {'K': [0.1, 0.55]}},
              'coexistence': {'title': 'Section 3.3, Figure 3.3: three attractors just above the '
                                       'flip',
                              'set': {'K': '0.2171'},
                              'from': ['0.2505', '0.1405']},
              'period-7': {'title': 'Section 3.3, Figure 3.4: a 7-cycle among other attractors',
                           'set': {'K': '0.47'},
                           'from': ['0.1831', '0.9633']},
              'control': {'title': 'Section 4, Figures 4.1-4.3: the saddle P3, target of OGY '
                                   'control in K and of state feedback',
                          'set': {'K': '0.2168'}}},
 'figures': [{'kind': 'orbit-diagram',
              'label': 'Figure 3.1(a, c)',
              'caption': 'The states and both exponents against the carrying capacity.',
              'spectrum': True},
             {'kind': 'multipliers',
              'label': 'Figure 3.1(b)',
              'caption': 'The multipliers of `P3` and their discriminant. Below `K` = 0.175 the '
                         'point has a negative predator.',
              'at': 'P3'},
             {'kind': 'attractor-table',
              'label': 'Table 3.1',
              'caption': "The attractor and its exponents over the range of the paper's table.",
              'vary': {'K': ['0.164', '0.5816']}},
             {'kind': 'orbit-diagram',
              'label': 'Figure 3.2(a)',
              'caption': 'The prey from the first three starts.',
              'starts': [['0.1749', '0.5278'], ['0.2505', '0.1405'], ['0.1931', 0]],
              'states': ['x']},
             {'kind': 'orbit-diagram',
              'label': 'Figure 3.2(b)',
              'caption': 'The predator from the other three.',
              'starts': [['0.1831', '0.9633'], ['0.175', '1.4346'], ['0.5886', 0]],
              'states': ['y']},
             {'kind': 'phase-portrait',
              'label': 'Figure 3.3',
              'caption': 'Coexisting attractors just above the flip. The time series is from the '
                         "first start, for which the paper's caption reports a 2-cycle.",
              'example': 'coexistence',
              'starts': [['0.1749', '0.5278'], ['0.2505', '0.1405'], ['0.1931', 0]],
              'series': True},
             {'kind': 'basins',
              'label': 'Beside Figure 3.3',
              'caption': 'The starts that reach each attractor.',
              'example': 'coexistence',
              'box': {'x': ['0.001', '0.3'], 'y': ['0.001', 1]}},
             {'kind': 'phase-portrait',
              'label': 'Figure 3.4',
              'caption': 'Coexisting attractors beyond the Neimark–Sacker point. The time series '
                         'is from the first start.',
              'example': 'period-7',
              'starts': [['0.1831', '0.9633'], ['0.175', '1.4346'], ['0.5886', 0]],
              'series': True},
             {'kind': 'control',
              'label': 'Figure 4.1',
              'caption': 'OGY control through `K` by the stable-manifold rule, switched on at step '
                         '100.',
              'example': 'control',
              'control': {'method': 'ogy',
                          'through': 'K',
                          'poles': 'stable-manifold',
                          'switch_on': 100}},
             {'kind': 'control',
              'label': 'Figures 4.2 and 4.3(a, b, d)',
              'caption': 'The triangle of gains for state feedback on the prey, with the orbit and '
                         "the input under the paper's gains.",
              'example': 'control',
              'control': {'method': 'feedback', 'through': 'x', 'gains': ['k1=0.02', 'k2=0.24']}},
             {'kind': 'phase-portrait',
              'label': 'Figure 4.3(c)',
              'caption': 'The controlled orbit in the plane.',
              'example': 'control',
              'control': {'method': 'feedback', 'through': 'x', 'gains': ['k1=0.02', 'k2=0.24']}}]}

globals().update(_exports(_Kernel(_Model(**_TABLES), _binary, _closed_forms)))

if _TYPE_CHECKING:

    def __getattr__(name: str) -> _Any: ...
