"""The folder of a report. It changes all at once, and loses nothing that a user put in it."""

import hashlib
import json
import re
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from bifurca.core.errors import BifurcaError
from bifurca.core.files import replacing, write_text

#: For each file that a report wrote here, the digests by which it is still known as ours.
RECORD = ".bifurca-report.json"
_OURS = re.compile(r"index\.html|appendix\.tex|results\.json|figures/[a-z0-9-]+\.(png|pdf)")


def check_folder(folder: Path) -> None:
    """Refuse before the work what would be refused after it."""
    for path in (folder / "figures", folder, *folder.parents):
        if path.exists() and not path.is_dir():
            raise BifurcaError(f"{path}: is a file, where the report needs a folder")


def publish(folder: Path, files: Mapping[str, bytes]) -> dict[str, str]:
    """Write `files`, and remove the rest of the report before them.

    A file in the way that no report wrote, or that was edited since, is renamed. The result gives
    the new name of each.
    """
    record = _read_record(folder)
    ours = {name for name, digests in record.items() if _digest_of(folder / name) in digests}
    digests = {name: _digest(data) for name, data in files.items()}
    with ExitStack() as shield, ExitStack() as staged:
        for name, data in files.items():
            staged.enter_context(replacing(folder / name)).write_bytes(data)
        shield.enter_context(_uninterrupted())
        # If the process is killed from here on, the record still knows both reports.
        both = {name: [*record.get(name, ()), digest] for name, digest in digests.items()}
        _write_record(folder, record | both)
        theirs = [name for name in files if name not in ours and (folder / name).exists()]
        changed = [name for name in theirs if _digest_of(folder / name) != digests[name]]
        moved = {name: _set_aside(folder, name) for name in changed}
        staged.close()
        for name in ours - files.keys():
            (folder / name).unlink()
        _write_record(folder, {name: [digest] for name, digest in digests.items()})
    return moved


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _digest_of(path: Path) -> str | None:
    with suppress(OSError):
        return _digest(path.read_bytes())
    return None


def _read_record(folder: Path) -> dict[str, list[str]]:
    """A record that is missing or damaged makes every file the user's."""
    with suppress(OSError, ValueError, TypeError, AttributeError):
        record = json.loads((folder / RECORD).read_bytes())
        return {name: list(digests) for name, digests in record.items() if _OURS.fullmatch(name)}
    return {}


def _write_record(folder: Path, record: Mapping[str, list[str]]) -> None:
    write_text(folder / RECORD, json.dumps(record, indent=1) + "\n")


def _set_aside(folder: Path, name: str) -> str:
    path = folder / name
    names = (path.with_stem(f"{path.stem}.kept{f'-{k}' if k > 1 else ''}") for k in count(1))
    free = next(candidate for candidate in names if not candidate.exists())
    return path.rename(free).relative_to(folder).as_posix()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl-C waits for the few renames that replace one report by the next."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or (usual := signal.getsignal(signal.SIGINT)) is None:
        yield
        return
    arrived: list[int] = []
    signal.signal(signal.SIGINT, lambda number, _: arrived.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if arrived:
        signal.raise_signal(signal.SIGINT)
