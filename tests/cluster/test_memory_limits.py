"""The limits of control groups, on imitations of the files that Linux has for them."""
from pathlib import Path

import pytest

from harness import command, error_of, succeed
from machine import with_own_mounts

MIB = 2**20
NO_LIMIT = 9223372036854771712  # as version 1 writes it
V1 = "{root} {here}/my\\040groups rw shared:9 - cgroup cgroup rw,cpuacct,memory"
V2 = "{root} {here}/my\\040groups rw - cgroup2 cgroup2 rw,nsdelegate"
SLURM_V1 = "5:pids:/other\n4:cpuacct,memory:/slurm/job_7/step_0\n0::/\n"


def in_groups(membership, mount, root, files):
    """A command that needs more than 0.125 GiB, in these groups."""
    for name, content in files.items():
        path = Path("my groups", name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{content}\n")
    others = [line for line in Path("/proc/self/mountinfo").open() if " - cgroup" not in line]
    ours = "99 1 0:99 " + mount.format(root=root, here=Path.cwd())
    Path("mountinfo").write_text("".join(others) + ours + "\n")
    Path("cgroup").write_text(membership)
    return with_own_mounts("mount --bind cgroup /proc/$$/cgroup && "
                           'mount --bind mountinfo /proc/$$/mountinfo && exec "$@"',
                           command("sod1", model="fluid", mesh_cells=500000, time_max_steps=0))


@pytest.mark.parametrize("membership, mount, root, files", [
    (SLURM_V1, V1, "/", {"slurm/job_7/step_0/memory.limit_in_bytes": 128 * MIB}),
    (SLURM_V1, V1, "/", {"slurm/job_7/step_0/memory.limit_in_bytes": NO_LIMIT,
                         "slurm/job_7/memory.limit_in_bytes": 128 * MIB,
                         "slurm/memory.limit_in_bytes": 4096 * MIB}),
    (SLURM_V1, V1, "/slurm/job_7/step_0", {"memory.limit_in_bytes": 128 * MIB}),
    (SLURM_V1, V1, "/slurm/job_7", {
        "step_0/memory.stat": f"cache 4096\nhierarchical_memory_limit {128 * MIB}"}),
    ("0::/job_7/step_0\n", V2, "/", {"job_7/step_0/memory.max": "max",
                                     "job_7/memory.max": 128 * MIB}),
    ("0::/\n", V2, "/", {"memory.max": 128 * MIB})],
    ids=["v1", "v1 above", "v1 in a container", "v1 above a container", "v2", "v2 in a container"])
def test_a_case_beyond_the_groups_limit_is_refused(membership, mount, root, files):
    assert "and 0.125 GiB are available" in error_of(in_groups(membership, mount, root, files), 2)


@pytest.mark.parametrize("root, files", [
    ("/", {"slurm/job_7/memory.limit_in_bytes": NO_LIMIT, "other/memory.limit_in_bytes": MIB,
           "slurm/job_8/memory.limit_in_bytes": MIB}),
    ("/slurm/job", {"memory.limit_in_bytes": MIB})])
def test_the_limits_of_other_groups_do_not_count(root, files):
    assert "Finished" in succeed(in_groups(SLURM_V1, V1, root, files))
