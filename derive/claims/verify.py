"""`verify`: a verdict on each claim of a claims file."""

import fnmatch
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike

from bifurca.core.errors import BifurcaError, unknown, within
from bifurca.core.progress import progress
from bifurca.derive.budget import OutOfBudget, Worker
from bifurca.derive.claims.examiner import Examiner
from bifurca.derive.claims.file import Claim, find_claims, read_claims
from bifurca.derive.claims.result import Verdict, Verification
from bifurca.derive.claims.verdict import UNDECIDED, Finding

#: The keys that decide which equations a claim has to solve.
_SOLVED_BY = ("at", "on", "set", "example", "basis", "control")


def verify(
    claims: str | PathLike[str], *, only: Sequence[str] = (), budget: float = 10.0
) -> Verification:
    """Judge the claims of a file, or of a catalogue paper, against the derivation.

    `only` keeps the claims with these ids, in which * stands for any text. `budget` is the
    processor time, in seconds, for each step on a claim: past it the claim is judged numerically,
    or left undecided.
    """
    if not budget > 0:
        raise BifurcaError(f"the budget must be a positive number of seconds, not {budget}")
    path = find_claims(claims)
    with within(claims):
        file = read_claims(path)
        chosen = _chosen(file.claims, [only] if isinstance(only, str) else only)
        verdicts = []
        with Worker(Examiner, file) as worker, progress(len(chosen), "verifying") as report:
            too_slow: set[str] = set()
            for index in chosen:
                finding = _judge(worker, index, file.claims[index], budget, too_slow)
                verdicts.append(Verdict.of_claim(file.claims[index], finding))
                report(len(verdicts))
    return Verification.of_file(file, verdicts)


def _chosen(claims: Sequence[Claim], patterns: Sequence[str]) -> list[int]:
    ids = [claim.id for claim in claims]
    matches = {p: [i for i in ids if i == p or fnmatch.fnmatchcase(i, p)] for p in patterns}
    for pattern in (pattern for pattern, found in matches.items() if not found):
        raise unknown("claim", pattern, ids)
    return [
        k
        for k, i in enumerate(ids)
        if not patterns or any(i in found for found in matches.values())
    ]


def _judge(worker: Worker, index: int, claim: Claim, budget: float, too_slow: set[str]) -> Finding:
    """A verdict comes first, and stands whatever becomes of the proof or the diagnosis."""
    key = repr([claim.get(name) for name in ("of", *_SOLVED_BY)])
    finding: Finding | None = None
    for direct in (False, True)[key in too_slow :]:
        try:
            finding = worker.call("begin", index, direct, seconds=budget)
            break
        except OutOfBudget as reason:
            too_slow.add(key)
            if direct:
                return Finding(
                    UNDECIDED, f"neither a closed form nor numbers came in time: {reason}"
                )
    assert finding
    remark = "; found numerically, since the closed form took too long" * direct
    try:
        while further := worker.call("advance", seconds=budget):
            finding = further
    except OutOfBudget as reason:
        remark += f"; exact arithmetic was tried, but {reason}"
    return replace(finding, evidence=finding.evidence + remark)
