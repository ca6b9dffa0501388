#include "scheme/scheme.h"

#include "scheme/boundary.h"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

/* kernels/select.c, compiled once for each instruction set. */
Scheme select_scheme_avx512(const Problem *problem);
Scheme select_scheme_avx2(const Problem *problem);
Scheme select_scheme_portable(const Problem *problem);

bool kernels_available(Kernels kernels) {
#ifdef MMPAR_X86_KERNELS
  if (kernels == KERNELS_AVX512)
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
  if (kernels == KERNELS_AVX2)
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
  return kernels == KERNELS_PORTABLE;
}

Kernels kernels_best(void) {
  Kernels kernels = KERNELS_AVX512;
  while (!kernels_available(kernels)) kernels++;
  return kernels;
}

Scheme scheme_select(const Problem *problem, Kernels kernels) {
  switch (kernels) {
#ifdef MMPAR_X86_KERNELS
  case KERNELS_AVX512:
    return select_scheme_avx512(problem);
  case KERNELS_AVX2:
    return select_scheme_avx2(problem);
#endif
  default:
    return select_scheme_portable(problem);
  }
}

static void set_end(const Scheme *scheme, Slab *slab, Side side, double start, double end) {
  const Boundary *boundary = &slab->problem->boundary[side];
  slab->end[side] = timetable_state(&boundary->timetable, boundary->state, start, end);
  if (!boundary_emits(slab, side) || boundary->kind == BOUNDARY_VACUUM || slab->rows == 0) return;
  Primitive emitted = slab->end[side];
  if (boundary_is_diffuse(slab, side)) emitted.density = 1;
  const int cell = side == LEFT ? 0 : slab->problem->mesh.cells - 1;
  if (!scheme->equilibrium(slab, emitted, slab->emission[side]))
    slab->fault = (Fault){FAULT_MAXWELLIAN, cell, emitted};
}

Slab *scheme_new_slab(const Scheme *scheme, const Problem *problem, int first, int cells) {
  Slab *slab = slab_new(problem, scheme->lanes, first, cells);
  for (Side side = LEFT; slab && side < SIDES; side++) set_end(scheme, slab, side, 0, 0);
  return slab;
}

void scheme_move_end(const Scheme *scheme, Slab *slab, Side side, double start, double end) {
  const Boundary *boundary = &slab->problem->boundary[side];
  if (!timetable_varies(&boundary->timetable) || !slab_touches(slab, side)) return;
  set_end(scheme, slab, side, start, end);
  boundary_show_reservoir(slab, side, slab->end[side]);
}

void scheme_set_cell(Slab *slab, int i, Conserved state) {
  for (int k = 0; k < QUANTITIES; k++) slab->field[FIELD_STATE + k][i] = state.of[k];
  slab->field[FIELD_H][i] = slab->problem->model == MODEL_KINETIC;
}

int scheme_cells_crossed(const Problem *problem) {
  const bool emits = problem_has_thermal_wall(problem) ||
                     problem_has_boundary(problem, BOUNDARY_VACUUM) ||
                     problem_has_boundary(problem, BOUNDARY_INFLOW);
  return problem_follows_departure(problem) && !emits ? 2 : 1;
}

double scheme_time_step(const Problem *problem, Limits limits) {
  const VelocityGrid *grid = &problem->grid;
  const double molecules = fmax(-grid->v[0], grid->v[grid->nodes - 1]);
  const double fastest = fmax(molecules / scheme_cells_crossed(problem), limits.signal_speed);
  return problem->cfl * mesh_step(&problem->mesh) / (fastest * limits.slowdown);
}

unsigned scheme_enter(void) {
#ifdef __SSE2__
  const unsigned saved = _mm_getcsr(), flush_to_zero = 0x8000, denormals_are_zero = 0x40;
  _mm_setcsr(saved | flush_to_zero | denormals_are_zero);
  return saved;
#else
  return 0;
#endif
}

void scheme_leave(unsigned saved) {
#ifdef __SSE2__
  _mm_setcsr(saved);
#else
  (void)saved;
#endif
}
