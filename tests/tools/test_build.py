"""What the build makes of other compilers, flags and releases of HDF5, and how it reports skips."""
import json
import platform
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from harness import execute, succeed
from machine import require, require_programs
from runs import ROOT, program

COMPILERS = ["gcc", "clang"]


def cmake(*options, directory="build"):
    return ["cmake", "-S", ROOT, "-B", directory, *options]


def without_libraries(compiler, *options, directory="build"):
    require_programs(compiler)
    return cmake("-DMMPAR_UNIT_TESTS_ONLY=ON", f"-DCMAKE_C_COMPILER={compiler}", *options,
                 directory=directory)


def refusal(arguments):
    done = execute(arguments)
    assert done.returncode != 0
    return " ".join(done.stderr.split())


def compile_command(directory, target, source):
    """The command of a build for this file, with its output in a.o."""
    [entry] = [entry for entry in json.loads(Path(directory, "compile_commands.json").read_text())
               if entry["file"].endswith(source) and f"/{target}.dir/" in entry["command"]]
    words = shlex.split(entry["command"])
    words[words.index("-o") + 1] = "a.o"
    return words


def kernel_code(compiler, flags):
    succeed(without_libraries(compiler, f"-DCMAKE_C_FLAGS={flags}", "-DMMPAR_WERROR=ON"))
    target = "mmpar_avx2" if platform.machine() == "x86_64" else "mmpar_portable"
    succeed(compile_command("build", target, "kernels/criterion.c"))
    return Path("a.o").read_bytes()


@pytest.mark.parametrize("compiler", COMPILERS)
def test_flags_that_loosen_arithmetic_change_no_instruction(compiler):
    plain = kernel_code(compiler, "")
    for flags in ("-ffast-math", "-funsafe-math-optimizations -ffp-contract=fast",
                  "-fassociative-math -freciprocal-math -fno-signed-zeros -fno-trapping-math "
                  "-ffinite-math-only"):
        assert kernel_code(compiler, flags) == plain, flags


@pytest.mark.parametrize("compiler", COMPILERS)
def test_a_flag_that_cannot_be_undone_is_refused(compiler):
    message = refusal(without_libraries(compiler, "-DCMAKE_C_FLAGS_RELEASE=-Ofast"))
    assert "it flushes tiny numbers to zero" in message and "The flags are: -Ofast" in message


@pytest.mark.skipif(platform.machine() != "x86_64", reason="only x86 has the x87")
def test_the_x87s_arithmetic_is_refused():
    assert "it computes with numbers wider than doubles" in refusal(
        without_libraries("gcc", "-DCMAKE_C_FLAGS=-mfpmath=387"))


@pytest.mark.parametrize("compiler, flag, fault", [
    ("clang", "-funsafe-math-optimizations", "reorders sums"),
    ("clang", "-freciprocal-math", "turns divisions into products"),
    ("clang", "-fno-signed-zeros", "ignores the sign of zero"),
    ("gcc", "-ffinite-math-only", "assumes that there is no NaN"),
    ("gcc", "-fsingle-precision-constant", "shortens constants"),
    ("gcc", "-ffp-contract=fast", "fuses products into sums")])
def test_a_wrapper_that_has_the_last_word_is_refused(compiler, flag, fault):
    require_programs(compiler)
    wrapper = Path("cc").resolve()
    wrapper.write_text(f'#!/bin/sh\nexec {compiler} "$@" {flag}\n')
    wrapper.chmod(0o755)
    assert f"it {fault}" in refusal(without_libraries(str(wrapper)))


def test_the_kernels_refuse_a_flag_that_comes_after_the_builds_own():
    words = compile_command(program(".."), "mmpar_portable", "kernels/select.c")
    assert "mmpar needs exact IEEE arithmetic" in refusal([*words, "-ffast-math"])


@pytest.fixture
def hdf5_2():
    """The installed HDF5, with a package file that speaks of MPI as those of HDF5 2 do, and like
    them satisfies no request for another release."""
    cache = program("../CMakeCache.txt").read_text()
    found = dict(re.findall(r"^HDF5_C_LIBRARY_(hdf5|hdf5_hl):\w+=(/.*)", cache, re.MULTILINE))
    require(len(found) == 2, "an HDF5 that was found through h5pcc")
    words = compile_command(program(".."), "mmpar_parallel", "io/hdf5_access.c")
    shutil.copytree(next(word for word in words if Path(word, "H5pubconf.h").exists()),
                    "hdf5/include")
    text = ("set(HDF5_PROVIDES_PARALLEL ON)\n"
            "set(HDF5_INCLUDE_DIR ${CMAKE_CURRENT_LIST_DIR}/include)\n")
    for name in "hdf5", "hdf5_hl":
        text += (f"add_library({name}-shared SHARED IMPORTED)\n"
                 f"set_target_properties({name}-shared PROPERTIES IMPORTED_CONFIGURATIONS RELEASE\n"
                 f"  IMPORTED_LOCATION_RELEASE {found[name]})\n")
    Path("hdf5/hdf5-config.cmake").write_text(text)
    Path("hdf5/hdf5-config-version.cmake").write_text("set(PACKAGE_VERSION 2.0.0)\n")
    return f"-DHDF5_DIR={Path('hdf5').resolve()}"


def test_hdf5_2_is_seen_to_be_parallel(hdf5_2):
    assert re.search(r'Found HDF5: hdf5-shared .*version "2.0.0"', succeed(cmake(hdf5_2)))


def test_a_serial_hdf5_is_refused(hdf5_2):
    header = Path("hdf5/include/H5pubconf.h")
    header.write_text(header.read_text().replace("#define H5_HAVE_PARALLEL 1", ""))
    assert "The HDF5 found is serial" in refusal(cmake(hdf5_2))


def test_ctest_shows_a_skip_as_a_skip():
    for name in "cmake", "include", "src", "tests":
        shutil.copytree(ROOT / name, Path("copy", name))
    shutil.copy(ROOT / "CMakeLists.txt", "copy")
    Path("copy/tests/made").mkdir()
    for name, bodies in dict(none=["pytest.skip('no Slurm')"], bad=["pytest.skip('-')", "1 / 0"],
                             some=["pytest.skip('no ParaView')", "pass"]).items():
        Path(f"copy/tests/made/test_{name}.py").write_text("import pytest\n" + "".join(
            f"def test_{k}(): {body}\n" for k, body in enumerate(bodies)))
    succeed(["cmake", "-S", "copy", "-B", "build", "-DMMPAR_TESTS=ON",
             f"-DMMPAR_PYTHON={sys.executable}"])
    done = execute(["ctest", "-R", "^made_"], cwd="build")
    verdicts = dict(re.findall(r"made_(\w+) \.+\W*(Passed|Skipped|Failed)", done.stdout))
    assert verdicts == dict(none="Skipped", some="Passed", bad="Failed")
    assert re.search(r"SKIPPED .*test_some.py.*no ParaView", done.stdout + done.stderr)
