"""A compiled model, with the methods of `bifurca.Kernel`. Written by bifurca; do not edit."""

from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from bifurca.core.model import Model as _Model
from bifurca.runtime.kernel import Kernel as _Kernel
from bifurca.runtime.kernel import exports as _exports

from bifurca.generated import _multi_team as _binary
from bifurca.generated import _multi_team_closed_forms as _closed_forms

_TABLES = {'name': 'multi_team',
 'title': 'Two cooperating prey teams and one predator',
 'source': 'M. A. M. Abdelaziz, E. E. Elamir, I. M. E. Abdelsatar, A. A. Al Qarni, M. Alqhtani, M. '
           'O. S. Hilal and A. A. Elsadany, Dynamics, bifurcation, and chaos control in a '
           'fractional-order discrete multi-team predator-prey model, AIMS Press, 2026',
 'assume': ['a > 0',
            'b > 0',
            'beta > 0',
            'q > 0',
            'c > 0',
            'h > 0',
            '0 < alpha and alpha <= 1',
            'H > 0'],
 'equations': {'L': 'a*L*(1 - L) - L*N + L*M*N',
               'M': 'b*M*(1 - M) - M*N + L*M*N',
               'N': 'beta*L*N + q*M*N - c*N^2'},
 'scheme': {'kind': 'piecewise-constant', 'step': 'h', 'order': 'alpha', 'gain': 'H'},
 'parameters': {'a': '1.2',
                'b': '1.2',
                'beta': '1',
                'q': '1.2',
                'c': '1',
                'alpha': '0.85',
                'h': '1.04'},
 'initial': ['0.2', '0.4', '0.6'],
 'vary': {'c': [0.1, 1.8]},
 'fixed_points': {'E0': 'L = 0 and M = 0 and N = 0',
                  'E1': 'L = 1 and M = 0 and N = 0',
                  'E2': 'L = 1 and M = 1 and N = 0',
                  'E3': 'L = 0 and M = 1 and N = 0',
                  'E4': 'L = 0 and M != 0 and N != 0',
                  'E5': 'L != 0 and M = 0 and N != 0',
                  'E6': 'L = 1 and M = 1 and N != 0',
                  'E7': 'L != 0 and M != 0 and L != 1 and N > 0'},
 'examples': {'neimark-sacker': {'title': 'Section 6.1, Figure 1: E7 loses stability to a complex '
                                          'pair as c falls',
                                 'set': {'c': '0.55'},
                                 'vary': {'c': [0.1, 1.5]}},
              'flip': {'title': 'Section 6.1, Figures 2 and 7: period doubling as c rises',
                       'set': {'c': '1.5'},
                       'vary': {'c': [1.2, 1.8]}},
              'flip-neimark-sacker': {'title': 'Section 5.3, Figure 3: the flip and Neimark-Sacker '
                                               'curves cross in the (c, h) plane',
                                      'vary': {'c': [0.1, 1.8], 'h': [0.5, 2.0]}},
              'printed-equilibrium': {'title': 'Section 6.1: the parameters at which E7 is '
                                               '(0.0638, 0.22, 1.2)',
                                      'set': {'a': '1', 'b': '1.44', 'c': '0.273'},
                                      'vary': {'c': [0.1, 1.8]}},
              'large-c': {'title': 'Section 6.1, Figure 4: the orbit at c = 1.8',
                          'set': {'c': '1.8'}},
              'zero-one-regular': {'title': 'Section 6.2, Figure 5: the 0-1 test on an orbit that '
                                            'settles on E7',
                                   'set': {'c': '1'}},
              'zero-one-period-2': {'title': 'Section 6.2, Figures 6 and 7(d): the 0-1 test beyond '
                                             'the flip',
                                    'set': {'c': '1.625'}},
              'ogy-control': {'title': 'Section 7.1, Figures 8 and 9: OGY control through c',
                              'set': {'c': '1.2', 'alpha': '0.95', 'h': '0.8'}},
              'feedback-control': {'title': 'Section 7.3, Figure 11: state feedback just beyond '
                                            'the flip',
                                   'set': {'c': '1.4'}}},
 'figures': [{'kind': 'stability-region',
              'label': 'Figures 1(a) and 2(a)',
              'caption': "Where `E7` is stable, and how it loses stability. The paper's text names "
                         'no axes; here they are `c` and the step. It gives no `b`, so `b` = `a` '
                         'throughout.',
              'example': 'flip-neimark-sacker',
              'at': 'E7'},
             {'kind': 'time-series',
              'label': 'Figure 1(b)',
              'caption': 'Below the printed threshold `c` = 0.273, where the paper shows '
                         'quasi-periodic motion, then below and above the derived one. That '
                         'bifurcation is subcritical, and leaves no stable curve.',
              'values': {'c': ['0.26', '0.43', '0.55']}},
             {'kind': 'time-series',
              'label': 'Figure 2(b)',
              'caption': 'Just beyond the printed flip at `c` = 1.339, and beyond the derived one.',
              'values': {'c': ['1.35', '1.45']},
              'transient': 0,
              'steps': 100},
             {'kind': 'bifurcation-curves',
              'label': 'Figure 3(a)',
              'caption': 'The flip and Neimark–Sacker curves, which cross at the point marked '
                         'PDNS.',
              'at': 'E7',
              'lines': 0,
              'example': 'flip-neimark-sacker'},
             {'kind': 'orbit-diagram',
              'label': 'Figure 3(b–d)',
              'caption': "Each state against `c`, at the paper's step and from its start."},
             {'kind': 'phase-portrait',
              'label': 'Figure 4',
              'caption': 'The orbit at the end of the range.',
              'example': 'large-c',
              'series': True},
             {'kind': 'zero-one',
              'label': 'Figure 5',
              'caption': 'The 0–1 test on the predator, where the paper reports regular motion.',
              'example': 'zero-one-regular',
              'states': ['N']},
             {'kind': 'zero-one',
              'label': 'Figure 6',
              'caption': 'The 0–1 test on the predator, where the paper reports chaos.',
              'example': 'zero-one-period-2',
              'states': ['N']},
             {'kind': 'phase-portrait',
              'label': 'Figure 7',
              'caption': 'Before and beyond the flip. The paper reports chaos at the last value.',
              'values': {'c': [1, '1.4', '1.5', '1.625']}},
             {'kind': 'phase-portrait',
              'label': 'Figure 8',
              'caption': 'OGY control through `c`, with gains that the paper places inside the '
                         'stable region.',
              'example': 'ogy-control',
              'control': {'method': 'ogy',
                          'through': 'c',
                          'gains': ['rho1=0', 'rho2=1.5', 'rho3=0.5'],
                          'at': 'E7'},
              'series': True},
             {'kind': 'phase-portrait',
              'label': 'Figure 9',
              'caption': 'The same with gains that the paper places outside it.',
              'example': 'ogy-control',
              'control': {'method': 'ogy',
                          'through': 'c',
                          'gains': ['rho1=0', 'rho2=0.8', 'rho3=1.2'],
                          'at': 'E7'},
              'series': True},
             {'kind': 'phase-portrait',
              'label': 'Figure 10',
              'caption': 'Hybrid control. The paper gives neither `c` nor a gain, so these are the '
                         '`c` of Figure 6 and the recommended gain.',
              'example': 'zero-one-period-2',
              'control': {'method': 'hybrid', 'at': 'E7'},
              'series': True},
             {'kind': 'phase-portrait',
              'label': 'Figure 11',
              'caption': 'State feedback on each state. The paper gives no gains, so these are '
                         'small ones that suffice.',
              'example': 'feedback-control',
              'control': {'method': 'feedback',
                          'through': 'each',
                          'gains': ['j1=-0.1', 'j2=-0.1', 'j3=-0.1'],
                          'at': 'E7'},
              'series': True},
             {'kind': 'control-comparison',
              'label': 'Table 1',
              'caption': 'The speed, effort and robustness that the paper ranks in words, measured '
                         'at the setting of Figure 11.',
              'example': 'feedback-control',
              'at': 'E7',
              'through': 'c'}]}

globals().update(_exports(_Kernel(_Model(**_TABLES), _binary, _closed_forms)))

if _TYPE_CHECKING:

    def __getattr__(name: str) -> _Any: ...
