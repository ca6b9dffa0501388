"""Prints what a thousand runs add to the process: bytes of heap, objects and open files."""
import ctypes
import gc
import os
import sys

import numpy as np

import mmpar

SMALL = dict(gas="dimensionless", gas_viscosity=0.1, mesh_range=(0, 1), mesh_cells=4)
BOX = dict(SMALL, left_boundary="periodic", right_boundary="periodic", time_max_steps=1)
REST = dict(density=1, temperature=1)


class HeapUsage(ctypes.Structure):
    _fields_ = [(name, ctypes.c_int) for name in
                "arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keep".split()]


mallinfo = ctypes.CDLL(None).mallinfo
mallinfo.restype = HeapUsage


def five_runs():
    mmpar.run(**BOX, initial=REST, output_probes=0.5, output_distribution=True)
    mmpar.run(**BOX, initial=mmpar.Beams(REST))
    mmpar.run(**SMALL, initial=REST, steady=True, left_boundary="diffuse", right_boundary="diffuse")
    mmpar.Simulation(**BOX, initial=lambda x: REST).distribution()
    try:
        mmpar.run(**BOX, initial=lambda x: 1 / 0)
    except ZeroDivisionError:
        pass


def usage_after(rounds):
    for _ in range(rounds):
        five_runs()
    sys._clear_type_cache()
    gc.collect()
    heap = mallinfo()
    return np.array([heap.uordblks + heap.hblkhd, sys.getallocatedblocks(),
                     len(os.listdir("/dev/fd"))])


before = usage_after(20)
print(*usage_after(200) - before)
