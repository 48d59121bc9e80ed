import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

import bifurca
from bifurca import BifurcaError

VARY = {"a": (1, 1.4, 40 * 32)}


def command(*arguments):
    line = [sys.executable, "-m", "bifurca", "sweep", "henon", "--measure", "lyapunov"]
    return subprocess.Popen(
        [*line, "--vary", "a=1:1.4:1280", *map(str, arguments)],
        stderr=subprocess.PIPE,
        text=True,
    )


def wait_for(condition, process):
    while not condition():
        assert process.poll() is None
        time.sleep(0.002)


def test_a_killed_sweep_resumes_and_keeps_its_finished_chunks(tmp_path):
    store, options = tmp_path / "store", {"vary": VARY, "measure": "lyapunov", "steps": 10**6}
    process = command("--steps", 10**6, "--store", store, "--threads", 1)
    wait_for(lambda: (store / "done").exists() and any((store / "done").read_bytes()), process)
    process.kill()
    process.communicate()
    with pytest.raises(BifurcaError, match="chunks are done"):
        bifurca.load_sweep(store)
    with pytest.raises(BifurcaError, match=r"other settings \(steps was 1000000, not 5000\)"):
        bifurca.sweep("henon", vary=VARY, measure="lyapunov", store=store)

    # A mark in a finished chunk shows that it is not computed again.
    values = np.load(store / "lyapunov.npy", mmap_mode="r+")
    first, values[0] = values[0], 99
    values.flush()
    resumed = bifurca.sweep("henon", store=store, chunk=7, **options).values
    assert resumed[0] == 99
    np.testing.assert_array_equal([first, *resumed[1:]], bifurca.sweep("henon", **options).values)


def test_a_folder_of_other_files_is_left_alone(tmp_path):
    (tmp_path / "thesis.tex").write_text("mine")
    with pytest.raises(BifurcaError, match="not the store of a sweep"):
        bifurca.sweep("henon", store=tmp_path)
    with pytest.raises(BifurcaError, match="not a sweep that bifurca saved"):
        bifurca.load_sweep(tmp_path / "thesis.tex")
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.tex"]


def test_an_interrupt_stops_an_endless_orbit(tmp_path, interruptible):
    process = command("--steps", 10**14, "--store", tmp_path / "store")
    try:
        wait_for((tmp_path / "store" / "lock").exists, process)
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[1].strip() == "bifurca: interrupted"
        assert process.returncode == 130
    finally:
        process.kill()


def test_a_cluster_builds_the_kernel_and_outlives_a_worker(tmp_path):
    distributed = pytest.importorskip("distributed")
    model = bifurca.Model({"x": "1 - a*x^2 + y", "y": "0.29*x"}, initial=[0, 0])
    options = {"vary": VARY, "measure": "lyapunov", "steps": 10**6, "chunk": 32}
    cache = tmp_path / "workers"
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            worker_dashboard_address="127.0.0.1:0",
            local_directory=tmp_path,
            env={"BIFURCA_CACHE": str(cache)},
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        victim, done, left = min(client.run(os.getpid).values()), tmp_path / "store" / "done", []

        def kill_midway():
            while not (done.exists() and any(done.read_bytes())):
                time.sleep(0.002)
            os.kill(victim, signal.SIGKILL)
            left.append(done.read_bytes().count(0))

        threading.Thread(target=kill_midway, daemon=True).start()
        found = bifurca.sweep(
            model, scheduler=cluster.scheduler_address, store=done.parent, **options
        )
        few = bifurca.sweep(model, vary={"a": (1, 1.4, 5)}, scheduler=client)
    assert left[0] > 0 and list(cache.glob("*.so"))
    np.testing.assert_array_equal(found.values, bifurca.sweep(model, **options).values)
    np.testing.assert_array_equal(few.values, bifurca.sweep(model, vary={"a": (1, 1.4, 5)}).values)
