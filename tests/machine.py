"""Making this machine look like others: their file systems, failing calls and programs."""
import os
import shutil
from pathlib import Path

import pytest

from harness import execute
from runs import program


def require(condition, what):
    """Skips the test on a machine that lacks something. CI may lack nothing."""
    if not condition:
        (pytest.fail if "CI" in os.environ else pytest.skip)(f"needs {what}")


def require_programs(*names):
    for name in names:
        require(shutil.which(name), f"{name}, which `jobs/dependencies.sh test ci` installs")


def with_own_mounts(script, arguments):
    """A command line that runs a shell script where it may mount, with these as its "$@"."""
    unshare = ["unshare", "--map-root-user", "--mount"]
    require(execute([*unshare, "mount", "-t", "tmpfs", "none", "."]).returncode == 0,
            "the right to mount in a namespace")
    return [*unshare, "env", "OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
            "sh", "-c", script, "sh", *arguments]


def on_file_system(mount_options, arguments):
    """The command with a new file system as out/, whose files are then copied to kept/."""
    Path("out").mkdir()
    return with_own_mounts(f'mount {mount_options} none out || exit 99; "$@"; code=$?; '
                           "cp -r out kept; exit $code", arguments)


def traced(calls, arguments, *options):
    """The command with these system calls of all its processes logged to calls.log."""
    require_programs("strace")
    require(execute(["strace", "true"]).returncode == 0, "the right to trace a process")
    return ["strace", "-f", "--seccomp-bpf", "-y", "-o", "calls.log", "-e", f"trace={calls}",
            *options, *arguments]


def failing(call, error, arguments):
    """The command with a system call that fails. `error` may go on as in "EINTR:when=1"."""
    return traced(call, arguments, "-e", f"inject={call}:error={error}")


def failed_calls():
    return Path("calls.log").read_text().count("(INJECTED)")


def on_one_rank(rank, wrapper, arguments):
    """A command of harness.command, with one of its ranks started through the wrapper."""
    at = arguments.index(str(program("mmpar")))
    script = f'[ "$OMPI_COMM_WORLD_RANK" = {rank} ] || shift {len(wrapper)}; exec "$@"'
    return [*arguments[:at], "sh", "-c", script, "sh", *wrapper, *arguments[at:]]
