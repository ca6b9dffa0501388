"""A quick set of the random cases of sweep.py, and the shipped cases."""
import collections

import pytest

from runs import ROOT
from sweep import sweep

pytest_plugins = ["harness"]


def test_random_cases_are_right_or_say_that_they_are_not(tmp_path):
    verdicts = {seed: verdict for seed, _, verdict in sweep(range(60), tmp_path, budget=5e6)}
    assert {seed: verdict for seed, verdict in verdicts.items()
            if verdict.outcome in ("wrong", "failed")} == {}
    assert collections.Counter(v.outcome for v in verdicts.values())["right"] >= 57


@pytest.mark.parametrize("name", sorted(path.stem for path in (ROOT / "cases").glob("*.opts")))
def test_no_shipped_case_warns(batch, name):
    assert batch.solve(name).summary["warnings"] == []
