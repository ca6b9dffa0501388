"""The Python package in processes of its own: ranks, forks, leaks and the examples."""
from pathlib import Path

import numpy as np
import pytest

from harness import succeed
from python_package import case_file, python
from runs import ROOT
from steady import CHANNEL


def test_communicators_give_the_bits_of_one_rank_and_share_their_errors():
    pytest.importorskip("mpi4py")
    printed = python("-m", "mpi4py", Path(__file__).with_name("on_ranks.py"), case_file("sod1"),
                     case_file("poiseuille"), ranks=3)
    assert printed.count("good") == 3


def test_without_mpi4py_a_pool_forked_before_or_after_the_first_run_works():
    script = f"""
import multiprocessing, sys
sys.modules["mpi4py"] = None
import mmpar
def steps(cells):
    return mmpar.run({str(case_file("sod1"))!r}, mesh_cells=cells).summary["steps"]
for _ in range(2):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        print(pool.map(steps, [40]) == [steps(40)])
left_open = mmpar.Simulation({str(case_file("sod1"))!r})
"""
    assert python("-c", script).split() == ["True", "True"]


def test_a_locale_with_a_decimal_comma_changes_no_number(tmp_path):
    if not Path("/usr/share/i18n/locales/de_DE").exists():
        pytest.skip("the sources of the locales are not installed")
    succeed(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "comma"])
    script = f"""
import locale, mmpar
locale.setlocale(locale.LC_NUMERIC, "comma")
print(locale.str(mmpar.run({str(case_file("sod1"))!r}).summary["time"]))
"""
    assert python("-c", script, LOCPATH=str(tmp_path)) == "0,024\n"


def test_a_thousand_runs_leak_nothing():
    """The smallest leak in one of the five kinds of run is 200 objects, or 200 blocks of 32 bytes.
    glibc's cache of freed blocks would count as in use."""
    growth = python(Path(__file__).with_name("thousand_runs.py"),
                    GLIBC_TUNABLES="glibc.malloc.tcache_count=0")
    heap, objects, descriptors = map(int, growth.split())
    assert heap < 200 * 32 / 2 and objects < 200 / 2 and descriptors == 0


def table_of(example):
    rows = np.loadtxt(python(ROOT / "examples" / f"{example}.py").splitlines(), skiprows=1)
    assert Path(f"{example}.png").exists()
    return dict(rows)


def test_the_example_of_knudsens_minimum():
    rates = table_of("knudsen_minimum")
    for delta, (published, _) in CHANNEL["bgk"].items():
        assert rates[delta] == pytest.approx(published, rel=1e-4)
    assert 0.9 < min(rates, key=rates.get) < 1.3


def test_the_example_of_shock_thickness():
    reciprocal = table_of("shock_thickness")
    assert 3 <= max(reciprocal, key=reciprocal.get) <= 4
    # Taylor's weak shock, in a monatomic gas with Pr = 2/3, is 8 D / ((γ + 1) Δu) thick, where
    # D = (4/3 + (γ - 1) / Pr) μ / ρ. It is of first order in the strength, here a tenth.
    mach, gamma = 1.1, 5 / 3
    jump = 2 / (gamma + 1) * (mach - 1 / mach) * np.sqrt(gamma)
    thickness = 8 * (4 / 3 + 1) / ((gamma + 1) * jump)  # in units of μ / (ρ √(RT))
    free_path = 2 * (5 - 2 * 0.81) * (7 - 2 * 0.81) / (15 * np.sqrt(2 * np.pi))  # Bird's, likewise
    assert reciprocal[mach] == pytest.approx(free_path / thickness, rel=0.1)
