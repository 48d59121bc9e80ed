"""Claims on control. The verdicts expected come from the 2 x 2 matrices, written out."""

import bifurca

CLAIMS = r"""
model = "rosenzweig_macarthur"

[context.feedback]
at = "P3"
control = { method = "feedback", gains = ["k_1", "k_2"] }
let = { l_11 = "jacobian[1,1]", l_12 = "jacobian[1,2]", l_21 = "jacobian[2,1]" }

[context.ogy]
at = "P3"
control = { method = "ogy", through = "K" }

[context.hybrid]
at = "P3"
control = { method = "hybrid", gains = '\nu' }
"""
SET, NUMBERS = 'example = "control"\nset = ', 'example = "control"\nrounded = true'
CASES = [
    ("holds", "feedback", "closed_jacobian", "[[l_11 - k_1, l_12 - k_2], [l_21, 1]]", ""),
    ("differs", "feedback", "closed_trace", "l_11 + 1 + k_1", ""),
    (
        "holds",
        "feedback",
        "closed_polynomial(z)",
        "(z - l_11 + k_1)(z - 1) - l_21 (l_12 - k_2)",
        "",
    ),
    ("holds", "feedback", "closed_map[1] - map[1]", "-k_1 (x - x^*) - k_2 (y - y^*)", ""),
    ("holds", "feedback", "marginal(fold, k_2)", "-bhm/c", ""),
    ("holds", "feedback", "marginal(ns, k_2) - k_2", "0.5954 k_1 - k_2 + 1.1014", NUMBERS),
    ("differs", "feedback", "marginal(ns, k_2) - k_2", "0.5954 k_1 - k_2 + 1.2814", NUMBERS),
    ("holds", "feedback", "placed_gains(0, 0)", "(l_11 + 1, l_12 + 1/l_21)", ""),
    (
        "holds",
        "feedback",
        "closed_multipliers",
        "(-0.7747, 0.6025)",
        SET + "{k_1 = 0.02, k_2 = 0.24}",
    ),
    ("holds", "feedback", "closed_type", "stable", SET + "{k_1 = 0.02, k_2 = 0.24}"),
    ("differs", "feedback", "closed_type", "stable", SET + "{k_1 = 0.3, k_2 = 0.24}"),
    ("holds", "feedback", "controlled_orbit", "converges", SET + "{k_1 = 0.02, k_2 = 0.24}"),
    ("differs", "feedback", "controlled_orbit", "converges", SET + "{k_1 = 0.3, k_2 = 0.24}"),
    ("holds", "feedback", "jury[1]", "l_21 (k_2 - l_12)", ""),
    ("holds", "ogy", "control_input", "[[h r x^2/K^2], [0]]", ""),
    ("holds", "ogy", "controllability[2,2]", "c H h^2 r x^2 y/(K^2 (x + H)^2)", ""),
    ("holds", "ogy", "controllable", "K != m H/(c - m)", ""),
    ("holds", "hybrid", "stabilised", r"0 < \nu < 0.99", 'example = "control"\nlogic = "if"'),
    ("differs", "hybrid", "stabilised", r"0 < \nu < 1.2", 'example = "control"\nlogic = "if"'),
    ("holds", "hybrid", "closed_map[2]", r"y + \nu h y (c x/(x + H) - m)", ""),
]


def test_verdicts(tmp_path):
    claims = [
        f"[[claim]]\nid = '{k} {of}'\nin = '{context}'\nof = '{of}'\nprinted = '{printed}'\n{keys}"
        for k, (_, context, of, printed, keys) in enumerate(CASES)
    ]
    path = tmp_path / "control.toml"
    path.write_text("\n".join([CLAIMS, *claims]))
    found = bifurca.verify(path).claims
    wrong = [
        (c.id, c.evidence) for c, case in zip(found, CASES, strict=True) if c.verdict != case[0]
    ]
    assert not wrong


def test_a_closed_loop_quantity_needs_a_controller(cli, tmp_path):
    path = tmp_path / "none.toml"
    path.write_text('model = "henon"\n[[claim]]\nof = "closed_trace"\nprinted = "1"')
    outcome = cli("verify", path)
    assert outcome.status == 2 and "needs a controller" in outcome.err
