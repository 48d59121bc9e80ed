"""Reading text as people save it, and writing files so that a failure loses nothing."""

import codecs
import os
import re
import secrets
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any

from bifurca.core import limits
from bifurca.core.errors import BifurcaError, unknown

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_TOML_HINTS = (
    (r"[“”„‘’]", 'use straight quotes (") in place of curly ones'),
    (r"=\s*[-+]?\d+,\d", "write decimals with a point"),
    (r'"[^"]*\\[^"]*"', "put text with backslashes in single quotes"),
    (r"^\s*[^=\"'#]*[^\w\s=\[\].\"'#-][^=]*=|^[^=\"'#]*[^\0-~]", 'put this key in quotes ("...")'),
    (r"=\s*[^\s\"'\[{]", 'put a formula or text in quotes ("...")'),
)


def read_text(path: Path, limit: int = limits.FILE_BYTES) -> str:
    """The text of a file, whatever its byte-order mark and line ends."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise BifurcaError(f"can't be read: {error.strerror}") from None
    if len(data) > limit:
        raise BifurcaError(f"is larger than the limit of {limit:,} bytes")
    return re.sub("\r\n?", "\n", _decode(data))


def _decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        # A code page is not marked in the file, and a wrong guess would change Greek names.
        line = data.count(b"\n", 0, error.start) + 1
        raise BifurcaError(
            f"line {line}: byte 0x{data[error.start]:02X} is not {encoding.upper()} text, perhaps "
            "from a Windows code page; save the file as UTF-8"
        ) from None


def parse_toml(text: str) -> dict[str, Any]:
    """A TOML document, with its decimals kept exact as `Decimal`."""
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        raise BifurcaError(f"not valid TOML: {error}{_toml_hint(text, str(error))}") from None
    except (RecursionError, ValueError, ArithmeticError):
        raise BifurcaError("nests too deeply, or holds a number with too many digits") from None


def _toml_hint(text: str, message: str) -> str:
    place = re.search(r"line (\d+)", message)
    if not place or message.startswith("Cannot"):
        return ""
    line = text.split("\n")[int(place[1]) - 1][:200]
    hint = next((f"; {hint}" for pattern, hint in _TOML_HINTS if re.search(pattern, line)), "")
    return f"{hint}\n    {line.strip()}"


def read_table(value: object, keys: Sequence[str] | None = None) -> dict[str, Any]:
    """`value` as a table. With `keys`, only those are allowed, in any letter case."""
    if not isinstance(value, Mapping):
        raise BifurcaError(f"expected a table of key = value entries, not {value!r:.60}")
    if keys is None:
        return dict(value)
    table: dict[str, Any] = {}
    for written, entry in value.items():
        key = re.sub(r"[-\s]", "_", str(written).strip().lower())
        if key not in keys:
            raise unknown("key", str(written), keys)
        if key in table:
            raise BifurcaError(f"the key '{key}' is given twice")
        table[key] = entry
    return table


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path with the same suffix, which becomes `path` if the block succeeds."""
    temporary = path.with_name(f".{path.stem}.{secrets.token_hex(4)}{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield temporary
            os.replace(temporary, path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise BifurcaError(f"{path}: can't be written: {error.strerror or error}") from None


def write_text(path: Path, text: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")
