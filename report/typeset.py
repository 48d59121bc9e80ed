"""Mathematics for HTML pages, as MathML: it needs no script, font or network."""

import re
from collections.abc import Mapping

from latex2mathml.converter import convert
from markupsafe import Markup

from bifurca.core.formula.tree import Formula
from bifurca.derive.latex.printer import Printer

#: In ems: a formula that is wider is set in parts, between which the browser may break the line.
_PART = 34.0


def mathml(latex: str) -> Markup:
    """Inline mathematics. The LaTeX must be our own, as from `Printer`, and never a user's."""
    markup = convert(latex).replace(' display="inline"', ' displaystyle="true"')
    markup = markup.replace(' xmlns="http://www.w3.org/1998/Math/MathML"', "")
    # Browsers stretch every bracket to its tallest neighbour, and TeX only those that ask for it.
    return Markup(re.sub(r"<mo>([(|)]|&#x000(?:28|29|7C);)", r'<mo stretchy="false">\1', markup))


def typeset(
    formula: Formula, spellings: Mapping[str, str] | None = None, width: float = _PART
) -> Markup:
    """A formula or condition, with a model's [latex] spellings."""
    return Markup(" ").join(map(mathml, Printer(spellings).lines(formula, width)))
