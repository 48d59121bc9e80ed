"""The errors that reach a user as one message."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class BifurcaError(Exception):
    """Bad input, or a missing tool. The message names the cause and the place."""


@contextmanager
def within(place: object) -> Iterator[None]:
    """Put `place` before the message of an error raised inside."""
    try:
        yield
    except BifurcaError as error:
        error.args = (f"{place}: {error}",)
        raise


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is most likely a misspelling of."""
    folded = {candidate.casefold(): candidate for candidate in known}
    matches = difflib.get_close_matches(name.casefold(), folded, n=1, cutoff=0.5)
    return folded[matches[0]] if matches else None


def unknown(what: str, name: str, known: Iterable[str]) -> BifurcaError:
    """The error for a name that is not among `known`, with the nearest that is."""
    names = list(known)
    guess = nearest(name, names)
    hint = f"; did you mean '{guess}'?" if guess else ""
    listing = f"known: {', '.join(names)}" if names else "there are none"
    return BifurcaError(f"unknown {what} {name!r}{hint} ({listing})")
