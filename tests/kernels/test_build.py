import os
import signal
import subprocess
import sys
import time

import pytest

import bifurca

SCRIPT = """
import sys, bifurca
kernel = bifurca.Model({"x": "a*x + 17"}, {"a": sys.argv[1]}).compile()
print(kernel.step(1)[0], "sympy" in sys.modules)
"""


def start(cache, a=2, **environment):
    return subprocess.Popen(
        [sys.executable, "-c", SCRIPT, str(a)],
        env=os.environ | {"BIFURCA_CACHE": str(cache)} | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )


def test_the_cache_survives_killed_doubled_and_damaged_builds(tmp_path):
    killed = start(tmp_path)
    while not list(tmp_path.glob("*.build*/*.c")) and killed.poll() is None:
        time.sleep(0.01)
    os.killpg(killed.pid, signal.SIGKILL)
    killed.communicate()
    assert not list(tmp_path.glob("*.so"))

    assert [run.communicate()[0] for run in [start(tmp_path), start(tmp_path)]] == [
        "19.0 False\n"
    ] * 2
    [built] = tmp_path.glob("*.so")
    assert not list(tmp_path.glob("*.build*"))
    # Another value of a parameter needs no build, and so no compiler.
    assert start(tmp_path, 3, CC="no-such-compiler").communicate()[0] == "20.0 False\n"

    built.write_bytes(built.read_bytes()[:5000])
    assert start(tmp_path).communicate()[0] == "19.0 False\n"


def test_a_missing_compiler_gets_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    monkeypatch.setenv("BIFURCA_CACHE", str(tmp_path))
    with pytest.raises(bifurca.BifurcaError, match=r"'no-such-compiler' was not found: .*install"):
        bifurca.Model({"x": "x + 123"}).compile()
    assert bifurca.load("henon").compile().step([0, 0]).tolist() == [1, 0]


def test_modules_import_without_sympy_or_a_compiler(tmp_path, cli):
    path = tmp_path / "2nd model.toml"
    path.write_text('title = \'"""; raise SystemExit */ \\\'\n[equations]\nx = "x^2 + c"\n')
    assert (
        cli("compile", path, "-o", tmp_path / "lib", "--json").json["module"] == "model_2nd_model"
    )
    script = (
        "import sys, model_2nd_model as m, bifurca; from bifurca.generated import henon; "
        "print(m.step(3, c=1), henon.step([1, 0], a=2), bifurca.orbit(henon, steps=1).states[1], "
        "m.model.title, {'sympy', 'Cython'} & set(sys.modules))"
    )
    environment = os.environ | {"CC": "no-such-compiler", "BIFURCA_CACHE": str(tmp_path / "empty")}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path / "lib", env=environment, capture_output=True
    )
    assert done.stdout.decode() == '[10.] [-1.   0.3] [1. 0.] """; raise SystemExit */ \\ set()\n'
