"""A report replaces the one before it, and nothing else."""

import json
import os
import signal
from pathlib import Path

import pytest

import bifurca
from bifurca.report.page.folder import RECORD, publish

FIRST = {"index.html": b"one", "figures/a.png": b"a", "figures/b.png": b"b"}
SECOND = {"index.html": b"two", "figures/a.png": b"A"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != RECORD)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_a_rerun_removes_stale_figures_and_keeps_the_users_files(tmp_path):
    publish(tmp_path, FIRST)
    theirs = {"notes.txt": b"mine", "figures/mine.png": b"mine"}
    for name, data in theirs.items():
        (tmp_path / name).write_bytes(data)
    assert publish(tmp_path, SECOND) == {}
    assert contents(tmp_path) == SECOND | theirs


def test_edited_files_are_not_lost(tmp_path):
    publish(tmp_path, FIRST)
    for name in ("index.html", "figures/b.png"):
        (tmp_path / name).write_bytes(b"edited")
    assert publish(tmp_path, SECOND) == {"index.html": "index.kept.html"}
    assert contents(tmp_path) == SECOND | dict.fromkeys(
        ["index.kept.html", "figures/b.png"], b"edited"
    )


def test_a_record_can_name_only_the_files_of_a_report(tmp_path):
    publish(tmp_path, FIRST)
    record = json.loads((tmp_path / RECORD).read_text())
    (tmp_path / "notes.txt").write_bytes(b"one")
    (tmp_path / RECORD).write_text(json.dumps(record | {"notes.txt": record["index.html"]}))
    publish(tmp_path, SECOND)
    assert (tmp_path / "notes.txt").exists()


@pytest.mark.parametrize(
    ("failure", "seen"),
    [
        (OSError(28, "No space left"), bifurca.BifurcaError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failed_run_leaves_the_earlier_report_whole(tmp_path, monkeypatch, failure, seen):
    publish(tmp_path, FIRST)
    write = Path.write_bytes

    def failing(path, data):
        write(path, data)
        if path.suffix == ".png":
            raise failure

    monkeypatch.setattr(Path, "write_bytes", failing)
    with pytest.raises(seen):
        publish(tmp_path, SECOND)
    assert contents(tmp_path) == FIRST


def test_an_interrupt_waits_for_the_renames(tmp_path, monkeypatch, interruptible):
    publish(tmp_path, FIRST)
    rename = os.replace
    monkeypatch.setattr(os, "replace", lambda *a: (rename(*a), signal.raise_signal(signal.SIGINT)))
    with pytest.raises(KeyboardInterrupt):
        publish(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND


def test_a_file_in_place_of_the_folder(cli, tmp_path):
    (tmp_path / "out").write_text("mine")
    outcome = cli("report", "logistic", "-o", tmp_path / "out")
    assert outcome.status == 2
    assert "is a file" in outcome.err
