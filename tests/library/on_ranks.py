"""Run on three ranks by test_python_processes.py. Each prints "good" if all holds."""
import os
import signal
import sys
import threading

from mpi4py import MPI

import mmpar

WORLD = MPI.COMM_WORLD
TUBE = dict(case=sys.argv[1], mesh_cells=90, output_distribution=True, output_probes=(-1, 2))
BOX = dict(gas="dimensionless", gas_viscosity=0.1, mesh_range=(0, 1), mesh_cells=18,
           left_boundary="periodic", right_boundary="periodic")
REST = dict(density=1, temperature=1)


def assert_same(ours, theirs):
    assert ours.drop_vars("rank", errors="ignore").identical(
        theirs.drop_vars("rank", errors="ignore"))


def assert_raises(kind, message, **arguments):
    try:
        mmpar.run(comm=WORLD, **arguments)
    except kind as error:
        assert message in str(error), error
    else:
        raise AssertionError(f"nothing has raised {message}")


alone = mmpar.run(**TUBE)
assert alone.summary["ranks"] == 1
for comm in WORLD, WORLD.Split(WORLD.rank // 2):
    shared = mmpar.run(**TUBE, comm=comm)
    assert shared.fields["rank"].max() == comm.size - 1
    assert_same(shared.fields, alone.fields)
    assert_same(shared.probes, alone.probes)
assert_same(mmpar.run(sys.argv[2], mesh_cells=20, comm=WORLD).fields,
            mmpar.run(sys.argv[2], mesh_cells=20).fields)

beams = mmpar.Beams(REST, lambda x: dict(density=x, velocity=3, temperature=0.2))
one, three = (mmpar.Simulation(**BOX, initial=beams, comm=comm) for comm in (None, WORLD))
for simulation in one, three:
    simulation.step(10)
assert_same(three.distribution(), one.distribution())

is_last = WORLD.rank == 2
short = dict(BOX, time_max_steps=1)
assert_raises(ValueError, "different options", **short, initial=REST, time_cfl=1 / (1 + is_last))
assert_raises(ValueError, "must be a number", **short, initial=REST, time_cfl=1j if is_last else 1)
assert_raises(ValueError, "different initial states", **short,
              initial=dict(REST, temperature=1 + is_last))
assert_raises(ZeroDivisionError if is_last else ValueError, "" if is_last else "initial state",
              **short, initial=lambda x: dict(REST, density=1 / (not is_last)))

if is_last:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    three.advance(1e9)
except KeyboardInterrupt if is_last else mmpar.Stopped:
    print("good")
