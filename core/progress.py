"""A progress bar on stderr, for a terminal only, and only once work has taken a while."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

_QUIET_SECONDS = 0.7
_outermost = threading.Lock()


@contextmanager
def progress(total: float, label: str) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with the amount done so far. Inside another bar it is silent."""
    if not _outermost.acquire(blocking=False):
        yield lambda done: None
        return
    begun = time.monotonic()
    shown: list[Callable[[float], None]] = []
    with ExitStack() as stack:
        stack.callback(_outermost.release)

        def report(done: float) -> None:
            if not shown and time.monotonic() - begun > _QUIET_SECONDS and sys.stderr.isatty():
                from rich.console import Console
                from rich.markup import escape
                from rich.progress import Progress

                bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
                task = bar.add_task(escape(label), total=total)
                shown.append(lambda amount: bar.update(task, completed=amount))
            for update in shown:
                update(done)

        yield report
