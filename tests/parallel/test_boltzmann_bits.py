"""Boltzmann's operator on any ranks, in tiles, and across restarts."""
import pytest

from harness import assert_same_bits, solve

pytest_plugins = ["harness"]

GAS = dict(gas="dimensionless", collision="boltzmann", mesh_range=(0, 1), initial_density=1,
           initial_temperature=1)
MARCHES = {
    "shock": dict(GAS, gas_viscosity=0.01, mesh_cells=90, initial_velocity=-4, collision_order=8,
                  left_boundary="specular", right_boundary="outflow", time_max_steps=120),
    "channel": dict(GAS, gas_viscosity=1e-3, mesh_cells=50, collision_order=8, time_max_steps=70,
                    tangential_acceleration=1, tangential_temperature_gradient=0.01,
                    left_boundary="diffuse", left_temperature=4, right_boundary="vacuum")}


@pytest.mark.parametrize("name", MARCHES)
def test_ranks_tiles_and_a_restart_change_no_bit(batch, name):
    options = dict(MARCHES[name], output_distribution="true", time_final=10, velocity_nodes=40)
    whole = batch.solve(None, "whole", **options, tile_kib=0)
    batch.solve(None, "parts", **dict(options, time_max_steps=45), tile_kib=1)
    parts = solve(None, **options, output="parts", restart="auto", ranks=3, tile_kib=1)
    assert "g_y0_z8" in whole.last
    assert_same_bits(whole.last, parts.last)


def test_a_restart_remembers_that_the_order_was_outgrown(batch):
    """The beams that meet at the start have long relaxed when the run goes on."""
    options = dict(GAS, gas_viscosity=0.03, mesh_cells=16, initial_breaks=0.5, collision_order=8,
                   initial_velocity=(2, -2), left_boundary="periodic", right_boundary="periodic",
                   model="kinetic", time_cfl=0.2)
    batch.solve(None, **options, time_final=2)
    resumed = batch.solve(None, **options, time_final=2.1, restart="auto")
    assert any("outgrown" in warning for warning in resumed.summary["warnings"])


def test_ranks_share_steady_collisions_and_change_no_bit(batch):
    options = dict(GAS, steady="true", gas_viscosity=0.3, mesh_cells=21, collision_order=8,
                   left_boundary="diffuse", right_boundary="diffuse", right_temperature=6,
                   right_wall_velocity=1, output_distribution="true")
    one, four = batch.solve(None, "one", **options), solve(None, **options, output="four", ranks=4)
    assert one.summary["iterations"] == four.summary["iterations"]
    assert_same_bits(one.last, four.last)
