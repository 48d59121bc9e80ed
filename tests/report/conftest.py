import pytest

import bifurca

#: Maynard Smith's prey-predator map, with nothing but its equations and parameters.
BARE = r"""
title = 'Prey <script>alert(1)</script> & $x$ \input{secret}'

[equations]
x = "r*x*(1 - x) - x*y"
y = "beta*x*y"

[parameters]
r = 2.5
beta = 3.5
"""


@pytest.fixture(scope="session")
def bare_model(tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "prey.toml"
    path.write_text(BARE)
    return path


@pytest.fixture(scope="session")
def bare_report(bare_model, tmp_path_factory):
    return bifurca.write_report(bare_model, tmp_path_factory.mktemp("report"))
