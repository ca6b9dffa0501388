"""Options as people write them, and the refusal of wrong ones."""
import re
from pathlib import Path

import pytest

from harness import (assert_same_bits, attribute, command, error_of, execute, refusal, solve,
                     succeed, times)
from runs import ROOT, Result

CLEAN = (ROOT / "cases/sod1.opts").read_text()

FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "code page": ("# Température à 0 °C\n" + CLEAN).encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "no last newline": CLEAN.rstrip().encode(),
    "upper case": CLEAN.upper().encode(),
    "equals": re.sub(r"(?m)^(-\w+) +", r"\1=", CLEAN).encode(),
    "spaced equals, two dashes": re.sub(r"(?m)^(-\w+) +", r"-\1 = ", CLEAN).encode(),
    "spaces after commas": CLEAN.replace(",", ", ").encode(),
    "continued lists": CLEAN.replace(",0.0", ",\n    0.0").encode(),
    "non-breaking spaces": CLEAN.replace(" ", "\u00a0").encode(),
    "pasted dashes": CLEAN.replace("\n-", "\n\u2013").replace("-2", "\u22122")
                          .replace("e-5", "e\u22125").encode(),
    "Fortran and counts": CLEAN.replace("0.024", "2.4D-2").replace("300", "3e2").encode(),
    "comments and quotes": CLEAN.replace("argon\n", "“argon” # noble\n")
                                .replace("300", "300#cells").encode(),
    "one line": " ".join(CLEAN.splitlines()[2:]).encode(),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return solve("sod1", output=tmp_path_factory.mktemp("clean"))


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it_gives_the_same_bits(form, clean):
    Path("case.opts").write_bytes(FORMS[form])
    result = solve(None, options_file="case.opts")
    assert result.summary["options"] == clean.summary["options"]
    assert_same_bits(result.last, clean.last)


def test_paths_keep_their_spaces_accents_and_marks(clean):
    Path("cas d'été").mkdir()
    Path("cas d'été/sod – 1.opts").write_text(CLEAN)
    Path("cas d'été/outer.opts").write_text('-options_file sod – 1.opts\n-output "résultat #1 -a"')
    succeed(command(None, options_file="cas d'été/outer.opts", output=None, ranks=2))
    assert Path("résultat #1 -a/snapshot_0004.h5").exists()
    succeed(command(None, options_file="cas d'été/sod – 1.opts", output=None))
    assert Path("sod – 1/snapshot_0004.h5").exists()


def test_the_options_in_a_snapshot_repeat_the_run(clean):
    Path("again.opts").write_text(attribute(clean.directory / "snapshot_0000.h5", "options"))
    assert_same_bits(solve(None, options_file="again.opts").last, clean.last)


@pytest.mark.parametrize("arguments, message", [
    ("-mesh_cels 10", "unknown option -mesh_cels; did you mean -mesh_cells?"),
    ("-log_veiw", "did you mean -log_view?"),
    ("-gsa neon", "did you mean -gas?"),
    ("-cfl 0.5", "did you mean -time_cfl?"),
    ("-force 1", "unknown option -force; -help lists them all"),
    ("-knudsen 1", "unknown option -knudsen; -help lists them all"),
    ("-probe 1", "unknown option -probe; did you mean -output_probes?"),
    ("-mesh_cells", "-mesh_cells: needs a value"),
    ("-initial_file", "-initial_file: needs a value"),
    ("-model navier", "-model navier: must be one of hybrid|kinetic|fluid"),
    ("-balance maybe", "-balance maybe: must be true or false"),
    ("-left_temperature 300", "applies only with -left_boundary inflow, diffuse or evaporating"),
    ("-model kinetic -criterion knudsen", "-criterion knudsen: does not apply to this run"),
    ("-gas_prandtl 0.7", "applies only with -collision shakhov or es_bgk"),
    ("-scheme split -collision shakhov", "-collision shakhov: needs -scheme high_order"),
    ("-criterion mass", "-criterion mass: needs -scheme split or unsplit"),
    ("-collision es_bgk -gas_prandtl 0.5", "es_bgk needs at least 2/3"),
    ("-time_final nan", "-time_final nan: 'nan' is not a finite number"),
    ("-initial_velocity -inf,0", "'-inf' is not a finite number"),
    ("-time_final 1e999", "'1e999' is not a finite number"),
    ("-mesh_cells 4294967396", "-mesh_cells 4294967396: must be between 4 and 2e+09"),
    ("-mesh_cells 10.5", "must be a whole number"),
    ("-time_final 0,024", "write a decimal comma as a point"),
    ("-output_times 0,006", "',006' looks like a decimal comma"),
    ("-initial_density 1,2,3", "has 3 values, but -initial_breaks makes 2 regions"),
    ("-initial_density 1 2", "separate numbers with commas"),
    ("-initial_density 1,0", "-initial_density 1,0: must be positive"),
    ("-initial_temperature -5", "-initial_temperature -5: must be positive"),
    ("-initial_breaks 30", "must rise, and lie inside -mesh_range -20,20"),
    ("-mesh_range 20,-20", "the first must be less than the second"),
    ("-criterion_thresholds 1e-3,1e-4", "the first must be less than the second"),
    ("-criterion prescribed -criterion_zones 1,2,3", "must be pairs"),
    ("-time_cfl 1.2", "-time_cfl 1.2: must be between 1e-06 and 1"),
    ("-scheme split -time_cfl 0.9", "-time_cfl 0.9: is unstable"),
    ("-left_boundary periodic", "add -right_boundary periodic"),
    ("-velocity_range -300,300", "-velocity_range -300,300: cannot hold the initial gas"),
    ("-velocity_range -9e3,9e3 -velocity_nodes 8", "8 nodes cannot hold the initial gas"),
    ("-left_boundary specular -velocity_range -2e3,3e3", "must be symmetric"),
    ("-left_boundary diffuse -velocity_nodes 41", "must be even with a diffuse wall"),
    ("-output_interval 1e-12", "more than the limit of 1000000 snapshots"),
    ("-walltime 1:2:3:4", "must be seconds, or [[days-]hours:]minutes:seconds"),
    ("-mesh_cells 1e9", "32-bit indices"),
    ("-options_file missing.opts", "-options_file missing.opts cannot be read: No such file"),
    ("-options_file /dev/zero", "is larger than the limit of 4 MiB")])
def test_wrong_input_is_refused(arguments, message):
    assert message in refusal("sod1", *arguments.split())


@pytest.mark.parametrize("text, message", [
    ("-gas argon\nmesh_cells 300", "'mesh_cells' (case.opts, line 2) is not an option"),
    ("\n\n-mesh_cells many", "-mesh_cells many (case.opts, line 3): 'many' is not a finite"),
    ('-output "open', "a quotation mark (case.opts, line 1) is not closed"),
    ("-options_file other.opts", "includes itself"),
    ("-output_times " + "1," * 100000 + "1", "a list may have at most 100000 values"),
    ("-gas argon\0\1\2", "is not a text file"),
    ("", "-mesh_range: is required")], ids=range(7))
def test_a_wrong_file_is_refused_once_for_all_ranks(text, message):
    Path("case.opts").write_text(text)
    Path("other.opts").write_text("-options_file ./case.opts")
    assert message in refusal(None, options_file="case.opts", ranks=3)


def test_a_case_too_large_for_memory_is_refused_before_it_allocates():
    limited = ["sh", "-c", 'ulimit -v 8000000; exec "$@"', "sh"]
    message = error_of([*limited, *command("sod1", mesh_cells=1e8)], 2)
    assert re.search(r"-mesh_cells \S+ needs \S+ GiB of memory", message)


@pytest.mark.parametrize("output", ["file", "file/below", "/proc/mmpar"])
def test_an_output_directory_that_cannot_be_written(output):
    Path("file").touch()
    assert f"-output {output} cannot be written" in refusal("sod1", output=output, ranks=2)


@pytest.mark.parametrize("options", [dict(), dict(time_max_steps=1e7)])
def test_the_limit_on_snapshots_holds_without_a_final_time(options):
    message = refusal("fourier", output_interval=1e-18, **options)
    assert "-output_interval 1e-18: gives more than the limit of 1000000 snapshots" in message


def test_a_limit_on_steps_keeps_the_snapshots_few():
    solve("fourier", output_interval=1e-18, time_max_steps=2)
    assert times("out") == [0, 1e-18, 2e-18]


def test_a_custom_gas_says_what_it_inherits():
    text = succeed(command("sod1", "-dry_run", gas_constant=300, gas_viscosity=3e-5))
    assert "  gas         custom, R = 300 J/(kg K)" in text
    assert ("  inherited   -gas_reference_temperature 273, -gas_viscosity_exponent 0.81, "
            "-gas_internal_dof 0, from argon\n") in text


def test_the_dimensionless_gas_is_its_unit_values():
    case = dict(gas_viscosity=0.01, mesh_range=(0, 1), mesh_cells=20, initial_breaks=0.5,
                initial_density=(1, 0.125), initial_temperature=(1, 0.8), time_final=0.1)
    text = succeed(command(None, gas="dimensionless", **case))
    assert "  gas         dimensionless, R = 1 " in text and "inherited" not in text
    spelt_out = solve(None, gas_constant=1, gas_reference_temperature=1, gas_viscosity_exponent=0.5,
                      output="spelt out", **case)
    assert_same_bits(Result.read(Path("out")).last, spelt_out.last)


def test_help_and_the_manual_list_the_same_options():
    listed = re.findall(r"(?m)^  (-\w+) <(.*?)>(?: \[(.*?)\])? \(default: (.*)\)\n +(.*)"
                        r"(?:\n +only with (.*))?", succeed(command(None, "-help", output=None)))
    rows = [f"| `{name}` | {value.replace('|', ', ')} | {unit} | {default} | {meaning}"
            f"{'; only with ' + condition if condition else ''} |"
            for name, value, unit, default, meaning, condition in listed]
    manual = (ROOT / "docs/options.md").read_text()
    assert len(rows) > 50
    assert [line for line in manual.splitlines() if line.startswith("| `-")] == rows


def test_version_names_the_libraries():
    text = succeed(command(None, "-version", ranks=2))
    assert re.fullmatch(r"mmpar \d\S+\nPETSc \d\S+\nHDF5 \d\S+\n.*MPI.*\n", text)


def test_a_dry_run_tells_what_a_run_would_do_and_writes_nothing(clean):
    text = succeed(command("sod1", "-dry_run"))
    assert clean.summary["options"] in text and not list(Path().iterdir())
    assert "Knudsen     0.000107 to 0.000801" in text and re.search(r"memory +\S+ MiB", text)
    steps = int(re.search(r"about (\d+) steps", text).group(1))
    assert abs(steps - clean.summary["steps"]) <= 4


@pytest.mark.parametrize("mode", [[], ["-steady"], ["-steady", "-tolerance", "1e-2"]])
def test_restart_auto_may_be_in_capitals(mode):
    succeed(command("couette", "-dry_run", *mode, restart="AUTO"))


@pytest.mark.parametrize("name, mode", [("oscillating_plate", []), ("couette", ["-steady"])])
def test_a_dry_run_says_what_the_tolerance_will_choose(name, mode):
    done = execute(command(name, "-dry_run", *mode, tolerance=0.01, mesh_cells=8))
    assert done.returncode == 0 and not list(Path().iterdir())
    assert "# -tolerance will replace -mesh_cells, -velocity_range and" in done.stdout
    assert "  mesh        chosen by -tolerance 0.01: at most 100000 cells from " in done.stdout
    assert "  velocities  chosen by -tolerance\n" in done.stdout
    # No run will use the case's own mesh, so there is no figure for it, and no warning.
    assert not re.search("for a cell|time step|memory", done.stdout)
    assert "mmpar: warning" not in done.stderr


def test_a_run_with_a_tolerance_prints_the_mesh_that_it_has_chosen():
    text = succeed(command("sod1", tolerance=0.01))
    assert f"  mesh        {Result.read(Path('out')).summary['cells']} cells from " in text
    assert "chosen by" not in text
