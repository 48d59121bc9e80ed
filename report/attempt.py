"""A part of a report that fails says why, and never costs the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from bifurca.core.errors import BifurcaError
from bifurca.report import words

Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Attempt(Generic[Outcome]):
    """A result, or else a sentence on why there is none."""

    result: Outcome | None = None
    problem: str = ""


def attempt(function: Callable[..., Outcome], *args: Any, **options: Any) -> Attempt[Outcome]:
    try:
        return Attempt(function(*args, **options))
    except BifurcaError as error:
        return Attempt(problem=words.sentence(str(error)))
    except Exception as error:
        fault = f"{type(error).__name__}: {error!s:.200}"
        return Attempt(problem=f"It failed through a fault in bifurca ({fault}).")
