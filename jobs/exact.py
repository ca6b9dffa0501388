"""Exact solutions, written apart from mmpar's own code. theta = R T."""
from __future__ import annotations

import math
from typing import Any, NamedTuple, Sequence

from runs import Array

import numpy as np


class State(NamedTuple):
    density: float
    velocity: float
    theta: float


def behind_wave(state: State, pressure: float, sign: int, gamma: float) -> tuple[float, float]:
    """Density and velocity behind a shock or rarefaction that runs in the direction `sign`."""
    ratio, k = pressure / (state.density * state.theta), (gamma - 1) / (gamma + 1)
    if ratio > 1:
        density = state.density * (ratio + k) / (k * ratio + 1)
        gain = math.sqrt((ratio - 1) * state.theta * (1 - state.density / density))
    else:
        density = state.density * ratio ** (1 / gamma)
        gain = 2 / (gamma - 1) * (math.sqrt(gamma * pressure / density)
                                  - math.sqrt(gamma * state.theta))
    return density, state.velocity + sign * gain


def one_side(state: State, pressure: float, sign: int, gamma: float,
             speed: Array) -> tuple[Array, Array]:
    """Density and theta between the contact and `state`, at x / t = `speed`."""
    density, velocity = behind_wave(state, pressure, sign, gamma)
    if density > state.density:
        shock = (density * velocity - state.density * state.velocity) / (density - state.density)
        passed = sign * (speed - shock) < 0
        return (np.where(passed, density, state.density),
                np.where(passed, pressure / density, state.theta))
    sound = math.sqrt(gamma * state.theta)
    in_fan = (2 * sound + (gamma - 1) * sign * (speed - state.velocity)) / (gamma + 1)
    local = np.clip(in_fan, math.sqrt(gamma * pressure / density), sound)
    return state.density * (local / sound) ** (2 / (gamma - 1)), local**2 / gamma


def riemann(left: State, right: State, gamma: float, speed: Array) -> tuple[Array, Array]:
    """Density and theta of Euler's equations, where no vacuum opens."""
    low, high = 1e-30, 1e30
    for _ in range(100):
        pressure = math.sqrt(low * high)
        contact = behind_wave(left, pressure, -1, gamma)[1]
        too_low = contact > behind_wave(right, pressure, 1, gamma)[1]
        low, high = (pressure, high) if too_low else (low, pressure)
    density, theta = np.where(speed < contact, one_side(left, pressure, -1, gamma, speed),
                              one_side(right, pressure, 1, gamma, speed))
    return density, theta


class Plates(NamedTuple):
    pressure: float
    shear_stress: float
    heat_flux: float  # that the left wall sees


def between_plates(theta: tuple[float, float], speed: tuple[float, float], viscosity: float,
                   exponent: float) -> Plates:
    """Navier and Stokes' steady flow of a monatomic gas with Pr = 2/3 and mean density 1 in a gap
    of 1, where the viscosity is `viscosity` theta^exponent. Slip and jump are those of Shakhov's
    model (Siewert and Sharipov, Phys. Fluids 14, 2002). In s = ∫ dx / mu, the speed is linear and
    theta quadratic."""
    share = (np.arange(4000) + 0.5) / 4000
    span, pressure, at_wall = 1 / viscosity, 1.0, np.array(theta)
    for _ in range(200):
        path = np.sqrt(2 * at_wall) / pressure
        shear = (speed[1] - speed[0]) / (span + 1.018372 * path.sum())
        bend, jump = -shear**2 / 3.75, 1.954073 * path
        slope = (theta[1] - theta[0] - bend * span * (span / 2 + jump[1])) / (span + jump.sum())
        at_wall = np.array([theta[0] + jump[0] * slope, theta[1] - jump[1] * (slope + bend * span)])
        profile = at_wall[0] + share * span * (slope + bend * share * span / 2)
        mu = viscosity * profile**exponent
        span, pressure = 1 / mu.mean(), mu.mean() / (mu / profile).mean()
    return Plates(pressure, -shear, -3.75 * slope - shear**2 * 1.018372 * path[0])


def free_flight(states: Sequence[State], breaks: Sequence[float], x: Array, time: float,
                dof: int = 3, average_over: int = 1) -> tuple[Array, Array, Array]:
    """Density, velocity and theta without collisions, from Maxwellians that meet at `breaks`. Mass,
    momentum and energy are averaged over each `average_over` points."""
    moments = np.zeros((3, len(x)))
    edges = [-1e100, *breaks, 1e100]
    for (density, velocity, theta), left, right in zip(states, edges, edges[1:]):
        # Molecules from this region have speeds between these, in thermal speeds from its own.
        low, high = (((x - edge) / time - velocity) / math.sqrt(theta) for edge in (right, left))
        side = np.where(low > 0, 1, -1)  # keeps the digits of a far tail
        tail = np.vectorize(math.erfc)(side * np.array([low, high]) / math.sqrt(2))
        share = 0.5 * side * (tail[0] - tail[1])
        at_low, at_high = np.exp(-np.array([low, high])**2 / 2) / math.sqrt(2 * math.pi)
        drift = math.sqrt(theta) * (at_low - at_high)
        heat = theta * (dof * share + low * at_low - high * at_high)
        moments += density * np.array([share, velocity * share + drift,
                                       velocity * (velocity * share + 2 * drift) + heat])
    mass, momentum, twice_energy = moments.reshape(3, -1, average_over).mean(axis=2)
    return mass, momentum / mass, (twice_energy / mass - (momentum / mass) ** 2) / dof


def free_streaming(left: State, right: State, speed: Array) -> tuple[Array, Array]:
    """Density and theta of a monatomic shock tube without collisions, at x / t = `speed`."""
    density, _, theta = free_flight([left, right], [0], speed, 1)
    return density, theta


def stokes_layer(x: float, time: Array, omega: float, diffusivity: float, slip: float) -> Array:
    """Stokes' second problem: the velocity over a plate that slides at sin(omega t) from t = 0 on.
    The gas at the plate lags it by `slip` times the slope. The Laplace transform is
    omega / (s^2 + omega^2) times the response below. Its poles give Stokes' periodic layer, and its
    cut along s < 0 what is left of the start."""
    def response(k: Any) -> Any:
        return np.exp(-k * x) / (1 + k * slip)

    periodic = np.exp(1j * omega * time) * response(np.sqrt(1j * omega / diffusivity))
    step = 0.02
    root = np.arange(step / 2, 6, step)[:, np.newaxis]  # of -s t
    rate = root**2 / time
    on_cut = omega / (rate**2 + omega**2) * response(1j * np.sqrt(rate / diffusivity))
    start = (on_cut * np.exp(-root**2) * 2 * root * step / time).sum(axis=0) / math.pi
    return np.asarray((periodic - start).imag)


def free_oscillating_plate(x: Array, time: float, omega: float) -> tuple[Array, Array]:
    """Tangential velocity and shear stress without collisions, at density and theta 1, over a
    diffuse plate that slides at sin(omega t) from t = 0 on. A molecule carries the plate's speed at
    the time when it left."""
    step = 2e-4
    v = np.arange(step / 2, 8, step)[:, np.newaxis]
    carried = np.sin(omega * np.maximum(time - x / v, 0)) * np.exp(-v**2 / 2)
    weight = step / math.sqrt(2 * math.pi)
    return weight * carried.sum(axis=0), weight * (v * carried).sum(axis=0)


def fan_into_vacuum(speed: Array, gamma: float) -> tuple[Array, Array]:
    """Density and velocity of Euler's equations at x / t = `speed`, where gas of density and theta
    1 filled x < 0 at the start."""
    sound = math.sqrt(gamma)
    local = np.clip((2 * sound - (gamma - 1) * speed) / (gamma + 1), 0, sound)
    return (local / sound) ** (2 / (gamma - 1)), 2 * (sound - local) / (gamma - 1)


def starting_channel(x: Array, time: float, diffusivity: float, wall: float, slip: float) -> Array:
    """The velocity at the distance x from the middle of a channel, whose gas a unit acceleration
    has driven from rest: Poiseuille's parabola less the modes cos(k x) that have not yet decayed.
    The gas slips at x = `wall`, so that k slip tan(k wall) = 1."""
    without_slip = (np.arange(200)[:, np.newaxis] + 0.5) * math.pi
    k = without_slip / wall
    for _ in range(50):
        k = (without_slip - np.arctan(k * slip)) / wall
    share = 4 * np.sin(k * wall) / (2 * k * wall + np.sin(2 * k * wall))  # of a constant
    modes = share * np.cos(k * x) * np.exp(-diffusivity * k**2 * time) / k**2
    return np.asarray((0.5 * (wall**2 - x**2) + wall * slip - modes.sum(axis=0)) / diffusivity)
