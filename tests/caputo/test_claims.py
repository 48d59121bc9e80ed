from pathlib import Path

import pytest

from bifurca import BifurcaError, verify

LORENZ = """
[equations]
x = "10*(y - x)"
y = "x*(r - z) - y"
z = "x*y - 8/3*z"
[scheme]
kind = "caputo"
order = ORDER
[parameters]
r = 28
"""


def test_claims_on_the_continuous_model():
    claims = verify(Path(__file__).with_name("claims.toml")).claims
    assert {c.id: c.verdict for c in claims} == {c.id: c.id.rpartition("-")[2] for c in claims}


def judged(folder, order, claim):
    (folder / "lorenz.toml").write_text(LORENZ.replace("ORDER", order))
    (folder / "claims.toml").write_text(f'model = "lorenz.toml"\n[[claim]]\nid = "a"\n{claim}')
    return verify(folder / "claims.toml").claims[0]


def test_critical_order_of_three_states(tmp_path):
    # 2/pi times the argument of 0.0939556 + 10.1945i, the pair of Lorenz's own parameters.
    claim = 'at = "interior"\nof = "critical_order"\nprinted = "0.994133"'
    assert judged(tmp_path, "0.9", claim).verdict == "holds"


def test_eigenvalues_do_not_decide_for_mixed_orders(tmp_path):
    found = judged(tmp_path, "[0.9, 1, 1]", 'at = "interior"\nof = "caputo_type"\nprinted = "sink"')
    assert found.verdict == "undecided" and "different orders" in found.evidence


def test_a_claim_on_the_map_is_told_how_to_reach_the_system(tmp_path):
    path = tmp_path / "claims.toml"
    path.write_text('model = "plankton"\n[[claim]]\nid = "a"\nof = "hopf"\nprinted = "s > 0"')
    with pytest.raises(BifurcaError, match='system = "caputo"'):
        verify(path)
