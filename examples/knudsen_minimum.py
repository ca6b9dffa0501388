"""Knudsen's minimum: the flow rate along a plane channel, from free-molecular to dense gas.

Expect the least flow near δ = 1.1, and G_P = 1.5387 at δ = 1 (Cercignani and Pagani, 1966, have
1.5389). Prints a table, and draws knudsen_minimum.png.
"""
import matplotlib.pyplot as plt
import numpy as np

import mmpar

GRADIENT = 1e-5  # of the pressure; weak enough for the flow to be in proportion to it


def flow_rate(delta: float) -> float:
    """G_P at δ = p H / (μ v₀), where v₀ = √(2RT). Here R, T, the density and H are 1."""
    v0 = np.sqrt(2)
    result = mmpar.run(steady=True, gas="dimensionless", gas_viscosity=1 / (delta * v0),
                       mesh_range=(0, 1), mesh_cells=40, initial_density=1, initial_temperature=1,
                       left_boundary="diffuse", right_boundary="diffuse",
                       tangential_pressure_gradient=-GRADIENT)
    return float(result.summary["tangential_mass_flow"] * v0 / GRADIENT)


deltas = np.logspace(-2, 2, 41)
rates = [flow_rate(delta) for delta in deltas]
print("   delta       G_P")
for delta, rate in zip(deltas, rates):
    print(f"{delta:8.4g} {rate:9.5f}")

plt.semilogx(deltas, rates, marker=".")
plt.xlabel("rarefaction parameter δ")
plt.ylabel("flow rate $G_P$")
plt.savefig("knudsen_minimum.png")
