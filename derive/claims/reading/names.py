"""The names that a claim may use, and the words of its text read against them."""

import re
from collections.abc import Mapping

from bifurca.core import limits
from bifurca.core.formula.spelling import explain_unknown, factorings, function_named
from bifurca.core.formula.tokens import GREEK, FormulaError, Token
from bifurca.derive.claims.reading.latex import scan_latex
from bifurca.derive.claims.reading.plain import scan_plain

#: The imaginary unit, under a name that no model can have.
IMAGINARY = "ⅈ"
#: Functions of complex numbers, which the model file's grammar has no need of.
COMPLEX = ("Re", "Im", "conj", "arg")


def scan(text: str, latex: bool = False) -> list[Token]:
    """The tokens of a text. One with a backslash can only be LaTeX."""
    if len(text) > limits.FORMULA_CHARACTERS:
        raise FormulaError(f"a formula may have {limits.FORMULA_CHARACTERS:,} characters at most")
    return scan_latex(text) if latex or "\\" in text else scan_plain(text)


def name_of(written: str) -> str:
    """The name for a spelling, such as x_star for x^*, or F(1) for a phrase."""
    return "".join(token.text for token in scan(written))


class Names:
    """`spellings` gives the name for each way of writing one; `weaker` ones yield to them all."""

    def __init__(self, spellings: Mapping[str, str], weaker: Mapping[str, str]) -> None:
        self.words: dict[str, str] = {}
        self.phrases: dict[tuple[str, ...], str] = {}
        for written, name in spellings.items():
            parts = (written,) if written.isidentifier() else tuple(t.text for t in scan(written))
            if len(parts) == 1:
                self.words.setdefault(parts[0], name)
            elif parts:
                self.phrases.setdefault(parts, name)
        for word, name in list(self.words.items()):
            for variant in _variants(word):
                self.words.setdefault(variant, name)
        self._declared = [word for word in spellings if word.isidentifier()]
        for word, name in weaker.items():
            for variant in (word, *(v for v in _variants(word) if "_" in v)):
                self.words.setdefault(variant, name)

    def resolve(self, tokens: list[Token], text: str, latex: bool) -> list[Token]:
        """The tokens with each word as its names and functions, or as an error."""
        resolved: list[Token] = []
        index = 0
        while index < len(tokens):
            token, length = tokens[index], 1
            if phrase := self._phrase(tokens, index):
                resolved.append(Token("name", self.phrases[phrase], token.position))
                length = len(phrase)
            elif latex and (number := self._scientific(tokens, index, text)):
                resolved.append(token._replace(text=number))
                length = 4 if "-" in number or "+" in number else 3
            elif token.kind in ("word", "symbol"):
                pieces = self._word(token, latex)
                before = "".join(earlier.text for earlier in tokens[max(0, index - 2) : index])
                if len(pieces) > 1 and not latex and re.search(r"(\^[-+]?|√)$", before):
                    reason = f"ambiguous: does all of '{token.text}' belong to the power or root?"
                    pieces = [Token("error", reason, token.position)]
                resolved += pieces
            else:
                resolved.append(token)
            index += length
        return resolved

    def _phrase(self, tokens: list[Token], index: int) -> tuple[str, ...] | None:
        fitting = (
            phrase
            for phrase in self.phrases
            if phrase[0] == tokens[index].text
            and phrase == tuple(token.text for token in tokens[index : index + len(phrase)])
        )
        return max(fitting, key=len, default=None)

    def _scientific(self, tokens: list[Token], index: int, text: str) -> str | None:
        """In LaTeX, 2e-3 is one number only if e is no name."""
        if tokens[index].kind != "number":
            return None
        match = re.compile(r"[\d.]+([eE])[-+]?\d+(?![\d.])").match(text, tokens[index].position)
        return match[0] if match and match[1] not in self.words else None

    def _word(self, token: Token, latex: bool) -> list[Token]:
        word = token.text
        ways = [[word]] if word in self.words and (token.kind == "symbol" or not latex) else []
        if token.kind == "word" and not ways and not (_is_function(word) and not latex):
            ways = self._ways(word, latex)
        # In LaTeX \gamma is a letter that was not declared, never the Gamma function.
        if (
            not ways
            and (word in ("pi", "e", "i") or _is_function(word))
            and not (latex and word == "gamma")
        ):
            ways = [[word]]
        if len(ways) == 1:
            return self._pieces(ways[0], token.position)
        reason = explain_unknown(word, self._declared, called=False)
        if ways:
            reason = f"ambiguous: '{word}' may be {' or '.join(repr('*'.join(w)) for w in ways)}"
        return [Token("error", reason, token.position)]

    def _ways(self, word: str, latex: bool) -> list[list[str]]:
        """The readings of a run of letters, under the first of these rules that gives any."""
        own = [spelling for spelling in self.words if spelling in word]
        # In LaTeX a Greek letter has a backslash, so mu is m times u if it can be.
        latin = [spelling for spelling in own if not (latex and spelling.lower() in GREEK)]
        last = [word[k:] for k in range(1, len(word)) if _is_function(word[k:]) or word[k:] == "e"]
        if _is_function(word) and factorings(word, latin):
            return [[word], *factorings(word, latin)][word in latin :]
        for pool in (latin, own):
            if ways := factorings(word, pool):
                return ways
        return [[*way, end] for end in last for way in factorings(word[: -len(end)], own)]

    def _pieces(self, words: list[str], position: int) -> list[Token]:
        pieces = []
        for word in words:
            if word in self.words or word == "i":
                pieces.append(Token("name", self.words.get(word, IMAGINARY), position))
            else:
                pieces.append(
                    Token("function" if _is_function(word) else "constant", word, position)
                )
            position += len(word)
        return pieces


def _is_function(word: str) -> bool:
    return word in COMPLEX or function_named(word) is not None


def _variants(word: str) -> list[str]:
    """a11 may be printed as a_11, and K_max as Kmax."""
    bare = word.replace("_", "")
    joined = [bare] if not re.fullmatch("[A-Za-z]_[A-Za-z]", word) else []
    return [*joined, *(f"{bare[:k]}_{bare[k:]}" for k in range(1, len(bare)))]
