#include "scheme/convergence.h"

/* A relative spread below this is round-off. */
static const double ROUND_OFF = 2e-14;

/* The speed to which the round-off of the tangential flux is proportional. In a channel it can lie
 * far below `speed`, that of the molecules: gravity drives 1e-10 of that through a micrometre. */
static double tangential_size(const Problem *problem, const Survey *survey, double speed) {
  const Forcing *forcing = &problem->forcing;
  if (!forcing_acts(forcing)) return speed;
  const double acceleration = fabs(forcing->acceleration) + fabs(forcing->theta_gradient) +
                              fabs(forcing->pressure_gradient) / survey->least.density;
  const double crossing = mesh_length(&problem->mesh) / speed;
  const double sliding = fmax(-survey->least.tangential_velocity, survey->most.tangential_velocity);
  return fmin(fmax(sliding, acceleration * crossing), speed);
}

/* A flow is steady when each flux is the same through all faces. Sets their spreads, and returns
 * the largest in the units of the gas `scale`: the unsteadiness.
 *
 * A force makes two of the fluxes grow from face to face. What is left of their spread without that
 * is at most the sum of the cells' imbalances. It is bounded by the largest of those, since a sum
 * would depend on the cuts; in the slowest mode that overrates it by pi/2. */
static double find_spreads(const Problem *problem, const Survey *survey, Primitive scale,
                           double spread[QUANTITIES]) {
  const double speed = sqrt(scale.theta + scale.velocity * scale.velocity);
  const double mass = scale.density * speed;
  const double unit[QUANTITIES] = {mass, mass * speed, mass * speed * speed, mass * speed};
  double largest = 0;
  for (int k = 0; k < QUANTITIES; k++) {
    const double least = survey->least_flux.of[k], most = survey->most_flux.of[k];
    const double size = k == TANGENTIAL ? mass * tangential_size(problem, survey, speed) : unit[k];
    const double noise = ROUND_OFF * fmax(size, fabs(most));
    const double imbalance = survey->imbalance.of[k];
    spread[k] = most - least > noise ? most - least : 0;
    if (forcing_pushes(&problem->forcing) && (k == ENERGY || k == TANGENTIAL))
      spread[k] = imbalance > noise ? imbalance * problem->mesh.cells : 0;
    largest = fmax(largest, spread[k] / unit[k]);
  }
  return largest;
}

/* The sizes against which the errors of a wall's loads count; infinite for a load that ends at 0.
 */
static WallLoad load_sizes(const Problem *problem, const Survey *survey, Side side) {
  /* A layer that grows through an open end never ends, so its loads always count. */
  const bool grows = boundary_accommodates(&problem->boundary[side]) &&
                     problem_has_boundary(problem, BOUNDARY_OUTFLOW);
  const WallDrive drive =
      grows ? (WallDrive){true, true, boundary_is_reservoir(&problem->boundary[side])}
            : boundary_drive(problem, side);
  const WallLoad load = survey->wall[side], opposite = survey->wall[side_opposite(side)];
  WallLoad size = {fabs(load.pressure), HUGE_VAL, HUGE_VAL, HUGE_VAL};
  if (drive.shears) size.shear_stress = fabs(load.shear_stress);
  /* Sliding and a force may cancel at one wall, and so may friction and conduction. */
  if (drive.shears && forcing_pushes(&problem->forcing))
    size.shear_stress = fmax(size.shear_stress, 0.01 * fabs(opposite.shear_stress));
  if (drive.heats) size.heat_flux = fmax(fabs(load.heat_flux), 0.01 * fabs(opposite.heat_flux));
  if (drive.evaporates) size.mass_flux = fabs(load.mass_flux);
  return size;
}

static double share_of(double error, double size) { return error > 0 ? error / size : 0; }

static double largest_share(WallLoad error, WallLoad size) {
  return fmax(fmax(share_of(fabs(error.pressure), size.pressure),
                   share_of(fabs(error.mass_flux), size.mass_flux)),
              fmax(share_of(fabs(error.shear_stress), size.shear_stress),
                   share_of(fabs(error.heat_flux), size.heat_flux)));
}

/* The steady flux lies between the least and the greatest present one. */
static WallLoad errors_from_spreads(const Boundary *wall, const double spread[QUANTITIES]) {
  return (WallLoad){spread[MOMENTUM], spread[TANGENTIAL],
                    spread[ENERGY] + fabs(wall->state.tangential_velocity) * spread[TANGENTIAL],
                    spread[MASS]};
}

/* The time in which the slowest molecules collide, or reach an end that absorbs them. */
static double lingering_time(const Problem *problem, const Survey *survey) {
  const VelocityGrid *grid = &problem->grid;
  const bool absorbs =
      problem_needs_half_range(problem) || problem_has_boundary(problem, BOUNDARY_INFLOW);
  if (!absorbs || problem->model == MODEL_FLUID) return 0;
  double slowest = HUGE_VAL; /* a node at rest takes no part */
  for (int j = 0; j < grid->nodes; j++)
    if (fabs(grid->v[j]) > 1e-9 * grid->spacing) slowest = fmin(slowest, fabs(grid->v[j]));
  const double theta = survey->least.theta;
  const double collision_rate = survey->least.density * theta / gas_viscosity(&problem->gas, theta);
  return 1 / (slowest / mesh_length(&problem->mesh) + problem->gas.prandtl * collision_rate);
}

/* Slow molecules hold much and carry little, so the spreads miss them. But the loads' past change
 * tells what is left: they go on in step with the unsteadiness, or while those molecules linger. */
static WallLoad errors_from_trend(const Halving *past, const Halving *now, Side side,
                                  double lingering) {
  if (now->time == past->time) return (WallLoad){0};
  const double fallen = fmax(past->unsteadiness - now->unsteadiness, now->unsteadiness);
  const double factor = fmax(now->unsteadiness / fallen, lingering / (now->time - past->time));
  const WallLoad a = past->wall[side], b = now->wall[side];
  return (WallLoad){factor * (b.pressure - a.pressure), factor * (b.shear_stress - a.shear_stress),
                    factor * (b.heat_flux - a.heat_flux), factor * (b.mass_flux - a.mass_flux)};
}

/* The speed at which gas streams through all of the mesh, if it does. */
static double drift_speed(const Survey *survey) {
  const double least = survey->least_flux.of[MASS], most = survey->most_flux.of[MASS];
  return fmax(fmax(least, -most), 0) / survey->most.density;
}

static double typical_density(const Survey *survey) {
  return sqrt(survey->least.density) * sqrt(survey->most.density);
}

/* The domain's resistance to heat and tangential momentum, which a stream through it cuts short.
 * The slowest mode holds less than a quarter of the paths times its flux, by Fourier's law. */
static double resistance_of(const Problem *problem, const Survey *survey) {
  const double theta = survey->least.theta;
  const double paths = mesh_length(&problem->mesh) /
                       gas_mean_free_path(&problem->gas, typical_density(survey), theta);
  return 1 / (4 / (paths + boundary_resistance(problem)) + drift_speed(survey) / sqrt(theta));
}

/* While heat or tangential momentum still gathers in the gas, its state is off by their fluxes
 * times that resistance. In dense gas such fluxes are tiny beside those of the first sound waves.
 * Through an open end diffusion never settles. */
static double error_of_state(const Problem *problem, const Survey *survey,
                             const double spread[QUANTITIES]) {
  if (!problem_has_viscosity(problem) || problem_has_boundary(problem, BOUNDARY_OUTFLOW)) return 0;
  const double density = typical_density(survey), theta = survey->least.theta, speed = sqrt(theta);
  /* Gas that warms at constant pressure keeps its energy, and shows it in the mass flux. */
  const double enthalpy = 0.5 * (gas_dof(&problem->gas) + 2) * theta;
  const double heat = fmax(spread[ENERGY], enthalpy * spread[MASS]) / speed;
  return resistance_of(problem, survey) * fmax(heat, spread[TANGENTIAL]) / (density * theta);
}

/* A channel's flow rate is wanted as a share of itself, however weak it is. The tangential momentum
 * that still gathers does so until it diffuses to an end, or while slow molecules linger. */
static double error_of_flow_rate(const Problem *problem, const Survey *survey,
                                 const double spread[QUANTITIES], double lingering) {
  if (!forcing_acts(&problem->forcing)) return 0;
  double least = survey->least.tangential_velocity, most = survey->most.tangential_velocity;
  for (const Boundary *end = problem->boundary; end < problem->boundary + SIDES; end++) {
    if (!boundary_accommodates(end) && !boundary_is_reservoir(end)) continue;
    least = fmin(least, end->state.tangential_velocity);
    most = fmax(most, end->state.tangential_velocity);
  }
  const double time_per_length = fmax(resistance_of(problem, survey) / sqrt(survey->least.theta),
                                      lingering / mesh_length(&problem->mesh));
  return share_of(spread[TANGENTIAL] * time_per_length / typical_density(survey), most - least);
}

typedef struct {
  double flight, diffusion;
} SettlingTimes;

/* Times within which any flow that settles at all halves its unsteadiness, by a wide margin. */
static SettlingTimes settling_times(const Problem *problem, const Survey *survey,
                                    double lingering) {
  const double length = mesh_length(&problem->mesh);
  const double drift = drift_speed(survey);
  const double speed = sqrt(survey->least.theta) + drift;
  const double flight =
      fmax(100 * length / speed, 2 * lingering) * fmax(0.5 * boundary_resistance(problem), 1);
  /* A contact leaves by diffusion or with the stream. Without either, waiting will not help. */
  const double viscosity = gas_viscosity(&problem->gas, survey->least.theta);
  const double spreading = problem_has_viscosity(problem) ? viscosity / typical_density(survey) : 0;
  const double pace = spreading / length + (drift > 1e-6 * speed ? drift : 0);
  return (SettlingTimes){flight, pace > 0 ? 3 * length / pace : 0};
}

/* Adds a survey to the present stretch, and starts one of `duration` if that is over. Returns
 * whether in the one that ended the unsteadiness swung to and fro, and reached as high as before.
 */
static bool update_stretch(Convergence *c, double unsteadiness, double time, double duration) {
  Stretch *s = &c->stretch;
  s->least = fmin(s->least, unsteadiness);
  s->most = fmax(s->most, unsteadiness);
  s->travel += fabs(unsteadiness - s->last);
  s->last = unsteadiness;
  if (time < s->end) return false;
  const bool swings = s->travel > 6 * (s->most - s->least);
  const bool stays = c->most_before > 0 && s->most > 0.99 * c->most_before;
  c->most_before = s->end > 0 ? s->most : 0;
  *s = (Stretch){time + duration, unsteadiness, unsteadiness, unsteadiness, 0};
  return swings && stays;
}

/* Keeps the last two moments at which the unsteadiness had halved. A new peak starts them anew. */
static void update_halvings(Convergence *c, Halving now) {
  if (now.unsteadiness > c->peak || c->newer.unsteadiness == 0) c->older = c->newer = now;
  c->peak = fmax(c->peak, now.unsteadiness);
  if (now.unsteadiness <= 0.5 * c->newer.unsteadiness) {
    c->older = c->newer;
    c->newer = now;
  }
}

Steadiness convergence_update(Convergence *c, const Problem *problem, Primitive scale,
                              const Survey *survey, double time) {
  double spread[QUANTITIES];
  const double unsteadiness = find_spreads(problem, survey, scale, spread);
  if (time < fmax(timetable_end(&problem->boundary[LEFT].timetable),
                  timetable_end(&problem->boundary[RIGHT].timetable))) {
    *c = (Convergence){.peak = fmax(c->peak, unsteadiness)};
    return (Steadiness){1, STALL_NONE};
  }
  if (unsteadiness == 0) return (Steadiness){0, STALL_NONE};
  const Halving now = {time, unsteadiness, {survey->wall[LEFT], survey->wall[RIGHT]}};
  update_halvings(c, now);

  const double lingering = lingering_time(problem, survey);
  double residual = fmax(unsteadiness / c->peak, error_of_state(problem, survey, spread));
  residual = fmax(residual, error_of_flow_rate(problem, survey, spread, lingering));
  for (Side side = LEFT; side < SIDES; side++) {
    if (!survey->has_wall[side]) continue;
    const WallLoad size = load_sizes(problem, survey, side);
    const WallLoad by_spreads = errors_from_spreads(&problem->boundary[side], spread);
    const WallLoad by_trend = errors_from_trend(&c->older, &now, side, lingering);
    residual = fmax(residual, largest_share(by_spreads, size));
    residual = fmax(residual, largest_share(by_trend, size));
  }

  const SettlingTimes settling = settling_times(problem, survey, lingering);
  const double since_halving = time - c->newer.time;
  /* Stretches lengthen while nothing is gained, so that slow cycles come to fit into one. */
  const bool cycles =
      update_stretch(c, unsteadiness, time, fmax(settling.flight, 0.5 * since_halving));
  Stall stall = STALL_NONE;
  if (cycles)
    stall = STALL_CYCLES;
  else if (since_halving > 2 * settling.flight + settling.diffusion)
    stall = STALL_CREEPS;
  return (Steadiness){fmin(residual, 1), stall};
}
