"""The thickness of a standing shock in argon against its Mach number, with Shakhov's model.

Expect the thinnest shock between Mach 3 and 4: a weak shock is spread by its small jump, and a
strong one by the long free paths of its hot gas. Prints a table, and draws shock_thickness.png.
"""
import matplotlib.pyplot as plt

import mmpar


def reciprocal_thickness(mach: float) -> float:
    """The upstream mean free path over the thickness, which is the jump over the steepest slope."""
    summary = mmpar.run(steady=True, gas="argon", collision="shakhov", shock_mach=mach,
                        initial_density=1e-4, initial_temperature=300,
                        mesh_range=(-0.3, 0.3), mesh_cells=100).summary
    return float(summary["upstream_mean_free_path"] / summary["shock_thickness"])


machs = [1.1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8]
reciprocals = [reciprocal_thickness(mach) for mach in machs]
print("Mach  mean free path / thickness")
for mach, reciprocal in zip(machs, reciprocals):
    print(f"{mach:4g}  {reciprocal:.4f}")

plt.plot(machs, reciprocals, marker=".")
plt.xlabel("Mach number")
plt.ylabel("upstream mean free path / thickness")
plt.savefig("shock_thickness.png")
