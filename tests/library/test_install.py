"""What cmake --install delivers, used from outside the checkout."""
import os
import re
import shlex
from pathlib import Path

import pytest

from harness import succeed
from python_package import python
from runs import ROOT, launcher, program


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    directory = tmp_path_factory.mktemp("prefix")
    succeed(["cmake", "--install", program("..").resolve(), "--prefix", directory])
    return directory


def check_example(path):
    assert succeed([*launcher(5), path]).count("good") == 5


def test_two_simulations_built_with_cmake(prefix):
    succeed(["cmake", "-S", ROOT / "tests/library", "-B", ".", f"-DCMAKE_PREFIX_PATH={prefix}"])
    succeed(["cmake", "--build", "."])
    check_example("./two_simulations")


def test_two_simulations_built_with_pkg_config(prefix):
    found = next(prefix.rglob("mmpar.pc"))
    flags = shlex.split(succeed(["pkg-config", "--cflags", "--libs", found]))
    succeed(["mpicc", ROOT / "tests/library/two_simulations.c", *flags, "-lm", "-o", "example"])
    check_example("./example")


def test_the_library_exports_its_header_and_nothing_else(prefix):
    declared = re.findall(r"MMPAR_API [^(]*?(mmpar_\w+)\(",
                          (prefix / "include/mmpar/mmpar.h").read_text())
    symbols = succeed(["nm", "-D", "--defined-only", next(prefix.rglob("libmmpar.so"))])
    assert sorted(line.split()[-1] for line in symbols.splitlines()) == sorted(declared)


def test_the_installed_python_package_is_typed_and_uses_the_installed_library(prefix):
    package = prefix / "lib/python3/dist-packages/mmpar"
    script = f"""
import mmpar
mmpar.plot.profiles(mmpar.run("{prefix}/share/mmpar/cases/sod1.opts"))
print(open("/proc/self/maps").read())
"""
    libraries = re.findall(r"\S*libmmpar\S*", python("-c", script, PYTHONPATH=str(package.parent)))
    assert libraries and all(path.startswith(str(prefix)) for path in libraries)
    assert (package / "py.typed").exists()


def test_the_installed_script_runs_and_draws_an_installed_case(prefix):
    environment = {name: value for name, value in os.environ.items() if name != "MMPAR_BIN"}
    share = prefix / "share/mmpar"
    succeed([share / "jobs/local.sh", share / "cases/sod1.opts"], env=environment)
    assert Path("sod1/profiles.png").exists()
