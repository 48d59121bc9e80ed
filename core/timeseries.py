"""Reading one column of numbers from a CSV file, as spreadsheets and people write them."""

import csv
import re
import unicodedata
from collections import Counter
from pathlib import Path

from bifurca.core.errors import BifurcaError, unknown, within
from bifurca.core.files import read_text

_BYTES = 2**28
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")

Row = tuple[int, list[str]]  # the line number, and the cells


def read_series(path: Path, column: str | int | None = None) -> list[float]:
    """The column with this heading or number (from 1); it may be left out if there is only one."""
    with within(path):
        rows = _rows(read_text(path, _BYTES))
        width = Counter(len(cells) for _, cells in rows).most_common(1)[0][0] if rows else 0
        first = next((k for k, (_, cells) in enumerate(rows) if _is_data(cells, width)), None)
        if first is None:
            raise BifurcaError("holds no rows of numbers")
        has_heading = first > 0 and len(rows[first - 1][1]) == width
        index = _column(column, rows[first - 1][1] if has_heading else [], width)
        for line, cells in rows[first:]:
            if len(cells) != width:
                raise BifurcaError(f"line {line} has {len(cells)} cells, and most have {width}")
        return _numbers([(line, cells[index]) for line, cells in rows[first:]])


def _rows(text: str) -> list[Row]:
    lines = [_plain(line) for line in text.split("\n")]
    declared = re.fullmatch(r"sep=(.)", lines[0])
    kept = [(k, line) for k, line in enumerate(lines, 1) if line.strip() and line[0] != "#"]
    kept = kept[bool(declared) :]
    sample = [line for _, line in kept[len(kept) // 2 :][:50]]
    delimiter = declared[1] if declared else _delimiter(sample)
    try:
        rows = [
            (k, next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)))
            for k, line in kept
        ]
    except csv.Error as error:
        raise BifurcaError(f"is not CSV: {error}") from None
    rows = [(k, [cell.strip() for cell in cells]) for k, cells in rows]
    rows = [(k, cells) for k, cells in rows if any(cells)]
    filled = sorted({i for _, cells in rows for i, cell in enumerate(cells) if cell})
    return [(k, [cells[i] for i in filled if i < len(cells)]) for k, cells in rows]


def _plain(line: str) -> str:
    return line if line.isascii() else unicodedata.normalize("NFKC", line).replace("−", "-")


def _delimiter(sample: list[str]) -> str:
    bare = [re.sub(r'"[^"]*"', "", line).strip(" ") for line in sample]
    for delimiter in ";\t|":
        if all(delimiter in line for line in bare):
            return delimiter
    # "0,25" on every line is one column with decimal commas, unless the first part counts the rows.
    if all(re.fullmatch(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?", line) for line in bare):
        wholes = [int(line.split(",")[0][:100]) for line in bare]
        counts = wholes == sorted(set(wholes)) and all("," in line for line in bare)
        return "," if counts else ";"
    words = [line.split() for line in bare]
    spaced = all(len(row) > 1 and all(map(_NUMBER.fullmatch, row)) for row in words)
    return " " if spaced and not any(", " in line for line in bare) else ","


def _is_data(cells: list[str], width: int) -> bool:
    return len(cells) == width and any(_NUMBER.fullmatch(cell) for cell in cells)


def _column(column: str | int | None, headings: list[str], width: int) -> int:
    names = headings or [str(k + 1) for k in range(width)]
    if column is None:
        if width > 1:
            raise BifurcaError(f"has several columns; choose one with --column: {', '.join(names)}")
        return 0
    wanted = str(column).strip()
    for spell in (str, str.casefold):
        matches = [k for k, name in enumerate(names) if spell(name) == spell(wanted)]
        if len(matches) == 1:
            return matches[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    raise unknown("column", wanted, names)


def _numbers(cells: list[tuple[int, str]]) -> list[float]:
    for line, cell in cells:
        if not _NUMBER.fullmatch(cell):
            reason = f"{cell!r:.40} is not a number" if cell else "the value is missing"
            raise BifurcaError(f"line {line}: {reason}")
    commas = [(line, cell) for line, cell in cells if "," in cell]
    points = any("." in cell for _, cell in cells)
    if commas and (points or all(_GROUPED.fullmatch(cell) for _, cell in commas)):
        line, cell = commas[0]
        raise BifurcaError(
            f"line {line}: the comma in {cell!r} may mark decimals or thousands; "
            "write decimals with a point, and no thousands separator"
        )
    return [float(cell.replace(",", ".")) for _, cell in cells]
