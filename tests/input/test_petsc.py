"""PETSc's own options, from the command line, PETSC_OPTIONS and .petscrc."""
import os
from pathlib import Path

import pytest

from harness import assert_same_bits, command, error_of, execute, refusal, solve, succeed

SHORT = dict(mesh_cells=40, time_max_steps=10)


def with_options(text):
    return {**os.environ, "PETSC_OPTIONS": text}


@pytest.mark.parametrize("arguments, message", [
    ("-fp_trap", "-fp_trap: cannot be used"),
    ("-sf_type window", "-sf_type window: must be one of basic|neighbor"),
    ("-malloc_debug maybe", "-malloc_debug maybe: must be one of true|"),
    ("-log_view log.txt", "-log_view log.txt: write a file as :FILE"),
    ("-log_view ::csv", "-log_view ::csv: the format must be one of"),
    ("-dm_view :missing/dm.txt", "the file cannot be written: No such file")])
def test_what_would_crash_is_refused(arguments, message):
    assert message in refusal("sod1", *arguments.split())


@pytest.mark.parametrize("text, message", [
    ("-time_cfll 0.3", "unknown option -time_cfll (PETSC_OPTIONS or .petscrc)"),
    ("-fp_trap", "-fp_trap (PETSC_OPTIONS or .petscrc): cannot be used"),
    ("-log_view log.txt", "-log_view log.txt (PETSC_OPTIONS or .petscrc): write a file as")])
def test_a_mistake_in_petscs_own_sources_of_options(text, message):
    assert message in error_of(command("sod1", ranks=2), 2, env=with_options(text))


def test_a_log_that_cannot_go_to_its_file_is_not_lost():
    done = execute(command("sod1", log_view=":missing/log.txt", ranks=2, **SHORT), timeout=60)
    assert done.returncode == 0 and "MmparStream" in done.stdout
    assert "warning: -log_view :missing/log.txt: the file cannot be written" in done.stderr


def test_neighbourhood_collectives_give_the_same_bits():
    assert_same_bits(solve("sod1", sf_type="neighbor", ranks=3, output="neighbor", **SHORT).last,
                     solve("sod1", **SHORT).last)


def test_the_command_line_beats_the_environment():
    succeed(command("sod1", log_view=":out/asked.txt", **SHORT),
            env=with_options("-log_view :other.txt -mesh_cells 8 -time_cfl 0.5"))
    log = Path("out/asked.txt").read_text()
    assert "-mesh_cells 40" in log and "-time_cfl 0.5" in log and not Path("other.txt").exists()


def test_petscrc_may_serve_other_programs_and_may_be_skipped():
    Path(".petscrc").write_text("-ksp_type gmres\n-ts_max_steps 3\n-time_cfl 0.5\n")
    assert "-time_cfl 0.5\n" in solve("sod1", **SHORT).summary["options"]
    assert "-time_cfl 0.95\n" in solve("sod1", "-skip_petscrc", **SHORT).summary["options"]
