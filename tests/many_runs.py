"""Many small runs on one rank, in one process: starting mmpar costs more than solving them."""
import subprocess
from pathlib import Path

from runs import Result, case, launcher, program, words


class Batch:
    def __init__(self):
        if not program("run_many").exists():
            raise SystemExit(f"{program('run_many')} is missing; tests/run.sh builds it.")
        self.process = subprocess.Popen([*launcher(1), program("run_many")], text=True,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        stderr=subprocess.DEVNULL)
        self.printed = []  # by the last run

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.communicate()

    def attempt(self, name, output="out", **options):
        """The exit code and the error message. Paths among the options must be absolute."""
        arguments = [*(case(name) if name else []),
                     *words(dict(options, output=Path(output).resolve()))]
        print(*arguments, sep="\t", file=self.process.stdin, flush=True)
        self.printed = []
        for line in self.process.stdout:
            if line.startswith("exit "):
                _, code, message = line.rstrip("\n").split(" ", 2)
                return int(code), message
            self.printed.append(line)
        raise AssertionError(f"mmpar crashed on {' '.join(arguments)}")

    def solve(self, name, output="out", **options):
        code, message = self.attempt(name, output, **options)
        assert code == 0, message
        return Result.read(Path(output))
