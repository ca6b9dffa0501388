#include "run/tolerance/first_mesh.h"

#include <stddef.h>
#include <stdlib.h>

enum { SAMPLES = 1 << 14 };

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

/* A wave counts by what diffusion or free flight leaves of it. One from an end is renewed, and
 * fills the share of the mesh that it crosses before it dies. */
static void add_wave(const Signal *signal, Demand demand, double wavelength, double size,
                     bool is_renewed, FirstMesh *first) {
  const Mesh *mesh = &demand.problem->mesh;
  const double k = 2 * M_PI / wavelength, domain = mesh_length(mesh);
  const double diffusivity = problem_has_viscosity(demand.problem) ? signal->least_diffusivity : 0;
  const double rate = 0.5 * fmin(diffusivity * k * k, signal->least_speed * k);
  const double life = fmin(demand.duration, 1 / rate);
  const double left_over =
      is_renewed ? fmin(signal->fastest * life / domain, 1) : exp(-rate * demand.duration);
  const double periods = (is_renewed ? left_over * domain : signal->fastest * life) / wavelength;
  const double cells = domain / wavelength * CELLS_PER_WAVE * cbrt(fmax(periods, 1) / PERIODS);
  if (size * left_over >= LEAST_SHARE * demand.tolerance) {
    first->cells = fmax(first->cells, cells);
  } else if (size * left_over > first->small_wave) {
    first->small_wave = size * left_over;
    first->small_wave_cells = THIRD_MESH_RATIO * cells;
  }
}

/* A jump's detail halves with the width. That of a wave or a narrow region does not. */
static void add_waves(const Signal *signal, Demand demand, bool is_renewed, FirstMesh *first) {
  double detail = detail_at(signal, 1);
  for (ptrdiff_t width = 1; 16 * width <= SAMPLES; width *= 2) {
    const double wider = detail_at(signal, 2 * width);
    const double wavelength = 2.5 * (double)width * signal->length / SAMPLES;
    if (detail > 0.8 * wider) add_wave(signal, demand, wavelength, detail, is_renewed, first);
    detail = wider;
  }
}

bool first_mesh_choose(const Profile *profile, const Problem *problem, double duration,
                       double tolerance, FirstMesh *first) {
  *first = (FirstMesh){0};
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
