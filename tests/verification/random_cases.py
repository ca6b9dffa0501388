"""Seeded random cases in units where R, the domain, and the first gas's density and temperature
are 1, and the same cases as a mirror or a moving observer shows them."""
import math
import random
from dataclasses import dataclass, field, replace

import numpy as np

FLOWS = ("jump", "jump", "slab", "uniform", "wave", "pulse")
END_KINDS = ("outflow", "outflow", "inflow", "specular", "diffuse")


@dataclass(frozen=True)
class Gas:
    density: float = 1
    velocity: float = 0
    temperature: float = 1
    tangential_velocity: float = 0

    def mirrored(self):
        return replace(self, velocity=-self.velocity)

    def moving(self, speed, tangential_speed):
        return replace(self, velocity=self.velocity + speed,
                       tangential_velocity=self.tangential_velocity + tangential_speed)

    def values(self):
        return np.array([self.density, self.velocity, self.temperature, self.tangential_velocity])


@dataclass(frozen=True)
class End:
    kind: str
    gas: Gas  # of an inflow or a wall
    accommodation: float = 1

    def options(self):
        if self.kind == "inflow":
            return dict(density=self.gas.density, velocity=self.gas.velocity,
                        temperature=self.gas.temperature)
        if self.kind == "diffuse":
            return dict(temperature=self.gas.temperature, accommodation=self.accommodation,
                        wall_velocity=self.gas.tangential_velocity)
        return {}


@dataclass(frozen=True)
class Case:
    flow: str
    gases: tuple  # of the regions; of a wave or pulse, the gas without it and at its crest
    breaks: tuple  # in cells
    ends: tuple
    cells: int
    time: float
    knudsen: float
    gas_options: dict = field(default_factory=dict)
    padding: tuple = (0, 0)  # cells added beyond the ends

    @property
    def gamma(self):
        return 1 + 2 / (3 + self.gas_options["gas_internal_dof"])

    @property
    def kinds(self):
        return tuple(end.kind for end in self.ends)

    def profile(self, x):
        """Density, velocity, temperature and tangential velocity at the start."""
        values = np.array([gas.values() for gas in self.gases]).T
        if self.flow not in ("wave", "pulse"):
            return values[:, np.searchsorted(np.array(self.breaks) / self.cells, x)]
        shape = (np.cos(np.pi * x)**2 if self.flow == "wave"
                 else np.cos(np.pi * np.clip(2 * (x - 0.5), -0.5, 0.5))**4)
        return values[:, :1] + shape * (values[:, 1:] - values[:, :1])

    def options(self, table):
        """May write the file `table`."""
        left, right = self.padding
        options = dict(
            gas_constant=1, gas_reference_temperature=1, gas_viscosity=self.knudsen,
            mesh_range=(-left / self.cells, 1 + right / self.cells),
            mesh_cells=self.cells + left + right, time_final=self.time, **self.gas_options)
        for side, end in zip(("left", "right"), self.ends):
            options[f"{side}_boundary"] = end.kind
            options.update({f"{side}_{name}": value for name, value in end.options().items()})
        names = ("density", "velocity", "temperature", "tangential_velocity")
        if self.flow in ("wave", "pulse"):
            x = (np.arange(-left, self.cells + right) + 0.5) / self.cells
            np.savetxt(table, np.vstack([x, self.profile(x)]).T, header=" ".join(("x", *names)))
            return dict(options, initial_file=table)
        if self.breaks:
            options["initial_breaks"] = [cell / self.cells for cell in self.breaks]
        return dict(options, **{f"initial_{name}": [getattr(gas, name) for gas in self.gases]
                                for name in names})

    def mirrored(self):
        smooth = self.flow in ("wave", "pulse")
        return replace(
            self, gases=tuple(gas.mirrored() for gas in self.gases[::1 if smooth else -1]),
            breaks=tuple(self.cells - cell for cell in self.breaks[::-1]),
            ends=tuple(replace(end, gas=end.gas.mirrored()) for end in self.ends[::-1]))

    def moving(self, speed, tangential_speed):
        return replace(
            self, gases=tuple(gas.moving(speed, tangential_speed) for gas in self.gases),
            ends=tuple(replace(end, gas=end.gas.moving(speed, tangential_speed))
                       for end in self.ends))

    def speeds(self):
        """The slowest thermal speed, and about the fastest signal."""
        gases = [*self.gases, *(end.gas for end in self.ends)]
        return (min(math.sqrt(gas.temperature) for gas in gases),
                max(math.hypot(gas.velocity, gas.tangential_velocity)
                    + math.sqrt(self.gamma * gas.temperature) for gas in gases))


def log_uniform(generator, low, high):
    return math.exp(generator.uniform(math.log(low), math.log(high)))


def draw_case(seed):
    generator = random.Random(seed)
    pick, sign = generator.choice, lambda: generator.choice((-1, 1))
    strength = pick(("weak", "moderate", "moderate", "strong"))
    amplitude = log_uniform(generator, 1e-6, 0.1)
    slides = generator.random() < 0.25

    def ratio():
        if strength == "weak":
            return 1 + amplitude * generator.uniform(-1, 1)
        return log_uniform(generator, 1, 10 if strength == "moderate" else 1e4)**sign()

    def speed():
        if strength == "weak":
            return amplitude * generator.uniform(-1, 1)
        return sign() * 1.2 * log_uniform(generator, 0.1, 3 if strength == "moderate" else 25)

    def gas():
        return Gas(pick((1, ratio(), ratio())), pick((0, speed())), pick((1, ratio())),
                   speed() if slides else 0)

    flow, cells = pick(FLOWS), pick((100, 128, 200))
    first = Gas(velocity=pick((0, speed())))
    other = gas()
    while other == first:
        other = gas()
    gases = {"slab": (first, other, first), "uniform": (first,)}.get(flow, (first, other))
    breaks = {"jump": (generator.randint(3 * cells // 10, 7 * cells // 10),),
              "slab": (generator.randint(cells // 5, 2 * cells // 5),
                       generator.randint(3 * cells // 5, 4 * cells // 5))}.get(flow, ())

    def end(kind, inside):
        if kind == "diffuse":
            return End(kind, replace(gas(), density=1, velocity=0), pick((1, 1, 0.7, 0.3)))
        entering = replace(gas(), tangential_velocity=inside.tangential_velocity)
        return End(kind, pick((inside, entering)) if kind == "inflow" else inside)

    kinds = (pick(END_KINDS), pick(END_KINDS))
    if flow == "wave" or (flow != "uniform" and generator.random() < 0.15):
        kinds = ("periodic", "periodic")
    ends = (end(kinds[0], first), end(kinds[1], other if flow == "jump" else first))
    if flow == "uniform":  # something must happen
        ends = (End(pick(("inflow", "diffuse")), replace(other, tangential_velocity=0)), ends[1])
        if ends[0].kind == "diffuse":
            ends = (End("diffuse", Gas(1, 0, ratio(), other.tangential_velocity)), ends[1])
        elif ends[0].gas == first:
            ends = (End("inflow", replace(first, density=ratio())), ends[1])
    case = Case(flow, gases, breaks, ends, cells, 0, log_uniform(generator, 1e-6, 100),
                dict(collision=pick(("bgk", "shakhov", "es_bgk")), gas_internal_dof=pick((0, 0, 2)),
                     gas_viscosity_exponent=pick((0.5, 0.66, 0.81, 1))))
    crossings = pick((log_uniform(generator, 0.1, 1), log_uniform(generator, 0.1, 1),
                      log_uniform(generator, 1, 10)))
    return replace(case, time=crossings / case.speeds()[1])
