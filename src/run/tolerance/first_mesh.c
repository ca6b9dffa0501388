#include "run/tolerance/first_mesh.h"

#include <stddef.h>
#include <stdlib.h>

enum { SAMPLES = 1 << 14, LEAST_CELLS = 12 };

/* Waves matter from this share of the tolerance on. */
static const double LEAST_SHARE = 0.5;

/* A wave with this many cells on the first mesh has at least 2.7 times as many on the third, which
 * keeps a visible part of it for so many periods. Damping goes as the cube of the cells' width. */
static const double CELLS_PER_WAVE = 5, PERIODS = 8, THIRD_MESH_RATIO = 2.7;

/* The gas at even steps along x or t, as the running sums of its relative density, temperature and
 * velocity. `length` is what all of them span on the mesh, or would once they have travelled. */
enum { SUMMED = 3 };
typedef struct {
  double sum[SUMMED][SAMPLES + 1];
  double length;
  double fastest, least_diffusivity, least_speed;
} Signal;

static void put_sample(Signal *signal, int k, const Problem *problem, Primitive s) {
  const double speed = sqrt(s.theta);
  const double relative[SUMMED] = {log(s.density), log(s.theta), s.velocity / speed};
  for (int q = 0; q < SUMMED; q++) signal->sum[q][k + 1] = signal->sum[q][k] + relative[q];
  const double diffusivity = gas_viscosity(&problem->gas, s.theta) / s.density;
  signal->fastest = fmax(signal->fastest, fabs(s.velocity) + sound_speed(&problem->gas, s));
  signal->least_speed = fmin(signal->least_speed, speed);
  signal->least_diffusivity = fmin(signal->least_diffusivity, diffusivity);
}

/* The mean size of the fourth difference of means over `width` samples, over 10. That is about the
 * mean size of a sine which is two such widths long. For a lone jump it goes as the width. */
static double detail_at(const Signal *signal, ptrdiff_t width) {
  const ptrdiff_t stride = (width + 3) / 4;
  double largest = 0;
  for (int q = 0; q < SUMMED; q++) {
    double total = 0;
    for (const double *s = signal->sum[q]; s + 5 * width <= signal->sum[q] + SAMPLES; s += stride)
      total += fabs(s[5 * width] - s[0] - 5 * (s[4 * width] - s[width]) +
                    10 * (s[3 * width] - s[2 * width]));
    largest = fmax(largest, total * (double)stride / (10.0 * (double)width * SAMPLES));
  }
  return largest;
}

typedef struct {
  const Problem *problem;
  double duration, tolerance;
} Demand;

/* By diffusion, or by free flight if that is slower. */
static double decay_rate(const Signal *signal, Demand demand, double wavelength) {
  const double k = 2 * M_PI / wavelength;
  const double diffusivity = problem_has_viscosity(demand.problem) ? signal->least_diffusivity : 0;
  return 0.5 * fmin(diffusivity * k * k, signal->least_speed * k);
}

typedef struct {
  double wavelength, distance; /* that it travels */
  double size;                 /* of what is left of it at the end */
} Wave;

static void count_wave(Wave wave, Demand demand, FirstMesh *first) {
  const double periods = fmax(wave.distance / wave.wavelength, 1);
  const double waves = mesh_length(&demand.problem->mesh) / wave.wavelength;
  const double cells = waves * CELLS_PER_WAVE * cbrt(periods / PERIODS);
  if (cells <= LEAST_CELLS) return;
  if (wave.size >= LEAST_SHARE * demand.tolerance) {
    first->cells = fmax(first->cells, cells);
  } else if (wave.size > first->small_wave) {
    first->small_wave = wave.size;
    first->small_wave_cells = THIRD_MESH_RATIO * cells;
  }
}

/* A wave from an end is renewed, and fills the share of the mesh that it crosses before it dies. */
static Wave wave_of(const Signal *signal, Demand demand, double wavelength, double size,
                    bool is_renewed) {
  const double rate = decay_rate(signal, demand, wavelength);
  const double distance = signal->fastest * fmin(demand.duration, 1 / rate);
  if (!is_renewed) return (Wave){wavelength, distance, size * exp(-rate * demand.duration)};
  const double domain = mesh_length(&demand.problem->mesh), filled = fmin(distance, domain);
  return (Wave){wavelength, filled, size * filled / domain};
}

/* A jump's detail halves with the width. That of a wave or a narrow region does not. */
static void add_waves(const Signal *signal, Demand demand, bool is_renewed, FirstMesh *first) {
  double detail = detail_at(signal, 1);
  for (ptrdiff_t width = 1; 16 * width <= SAMPLES; width *= 2) {
    const double wider = detail_at(signal, 2 * width);
    const double wavelength = 2.5 * (double)width * signal->length / SAMPLES;
    if (detail > 0.8 * wider)
      count_wave(wave_of(signal, demand, wavelength, detail, is_renewed), demand, first);
    detail = wider;
  }
}

/* Waves that are too long to be told from jumps matter if they come round many times. All the
 * variation is tried as one, two and four of them. */
static void add_long_waves(const Signal *signal, Demand demand, FirstMesh *first) {
  double size = 0;
  for (int q = 0; q < SUMMED; q++) {
    const double *sum = signal->sum[q], mean = sum[SAMPLES] / SAMPLES;
    double deviation = 0;
    for (int k = 0; k < SAMPLES; k++) deviation += fabs(sum[k + 1] - sum[k] - mean);
    size = fmax(size, deviation / SAMPLES);
  }
  for (int waves = 1; waves <= 4; waves *= 2)
    count_wave(wave_of(signal, demand, signal->length / waves, size, false), demand, first);
}

static bool returns_waves(const Boundary *end) {
  return end->kind == BOUNDARY_PERIODIC || boundary_is_wall(end);
}

bool first_mesh_choose(const Profile *profile, const Problem *problem, double duration,
                       double tolerance, FirstMesh *first) {
  *first = (FirstMesh){.cells = LEAST_CELLS};
  Signal *signal = calloc(1, sizeof *signal);
  if (!signal) return false;
  const Demand demand = {problem, duration, tolerance};
  const Mesh fine = {problem->mesh.left, problem->mesh.right, SAMPLES};
  signal->length = mesh_length(&fine);
  signal->least_speed = signal->least_diffusivity = HUGE_VAL;
  for (int k = 0; k < SAMPLES; k++)
    put_sample(signal, k, problem,
               primitive_of(&problem->gas, profile_in_cell(profile, &problem->gas, &fine, k)));
  add_waves(signal, demand, false, first);
  if (returns_waves(&problem->boundary[LEFT]) && returns_waves(&problem->boundary[RIGHT]))
    add_long_waves(signal, demand, first);

  const double step = duration / SAMPLES;
  signal->length = duration * signal->least_speed;
  for (const Boundary *end = problem->boundary; end < problem->boundary + SIDES; end++) {
    if (!timetable_varies(&end->timetable)) continue;
    for (int k = 0; k < SAMPLES; k++)
      put_sample(signal, k, problem,
                 timetable_state(&end->timetable, end->state, k * step, (k + 1) * step));
    add_waves(signal, demand, true, first);
  }
  free(signal);
  return true;
}
