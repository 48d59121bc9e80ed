"""Formulas with each repeated part named once, since an operation on series is costly."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from bifurca.core.formula.tree import Formula, symbol
from bifurca.core.formula.values import Arithmetic, evaluate


@dataclass(frozen=True)
class Shared:
    """Each definition may use those before it. No model can spell their names."""

    definitions: dict[str, Formula]
    formulas: tuple[Formula, ...]

    def evaluate(self, values: Mapping[str, Any], arithmetic: Arithmetic) -> list[Any]:
        known = dict(values)
        for name, definition in self.definitions.items():
            known[name] = evaluate(definition, known, arithmetic)
        return [evaluate(formula, known, arithmetic) for formula in self.formulas]


def shared(formulas: Sequence[Formula]) -> Shared:
    """Parts are the same if they are one object, as a model's abbreviations are."""
    uses: Counter[int] = Counter()
    definitions: dict[str, Formula] = {}

    def count(node: Formula) -> None:
        uses[id(node)] += 1
        for arg in node.args if uses[id(node)] == 1 else ():
            count(arg)

    def rewrite(node: Formula) -> Formula:
        name = f"#{id(node)}"
        if name not in definitions:
            rewritten = replace(node, args=tuple(map(rewrite, node.args)))
            if uses[id(node)] == 1 or not node.args:
                return rewritten
            definitions[name] = rewritten
        return symbol(name)

    for formula in formulas:
        count(formula)
    return Shared(definitions, tuple(map(rewrite, formulas)))
