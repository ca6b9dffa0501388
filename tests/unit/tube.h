/* A whole mesh in one slab, stepped without MPI, for the unit tests. */
#ifndef MMPAR_TESTS_TUBE_H
#define MMPAR_TESTS_TUBE_H

#include "physics/distributions.h"
#include "scheme/scheme.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

enum { TUBE_MAX_ROWS = DISTRIBUTIONS * 128, TUBE_ZONES = 3 };

typedef struct {
  Problem problem;
  Scheme scheme;
  Slab *slab;
  double time;
  double zones[2 * TUBE_ZONES];
} Tube;

/* A periodic unit interval of gas with R = 1 and a constant viscosity, on 48 velocities within +-8.
 * Change what a test needs, then call tube_open. */
Tube tube_with(SchemeName scheme, Model model, int cells, double viscosity);

/* Gives the fluid cells viscosity, with the criterion that goes with it. */
void tube_make_viscous(Tube *tube);

void tube_open(Tube *tube, Kernels kernels);
void tube_close(Tube *tube);

/* Call after setting the cells, and before the first step. */
void tube_start(Tube *tube);

/* Takes a step, and fails the test on a fault. */
void tube_step(Tube *tube);

/* Its parts. `slab` is the tube's own or a tile of it. */
Step tube_next_step(const Tube *tube);
void tube_run_stages(const Tube *tube, Slab *slab, Step step);

/* f = E + g_K in cell i. */
void tube_distribution(Tube *tube, int i, double f[]);

/* The moments <m f> and <v m f> of a set of distributions. */
void tube_moments(const Tube *tube, const double f[], Conserved *held, Conserved *flux);

/* Prescribes random zones with random buffers. */
void tube_move_zones(Tube *tube, uint64_t *seed);

/* Fills the tube with a few random states side by side. */
void tube_fill_randomly(Tube *tube, uint64_t *seed);

double random_between(uint64_t *seed, double low, double high);

/* Runs the statement that follows for each kind of kernels that this machine has. */
#define FOR_EACH_KERNELS(kernels)                                                                  \
  for (Kernels kernels = KERNELS_AVX512; (kernels) <= KERNELS_PORTABLE; (kernels)++)               \
    if (kernels_available(kernels))

#define assert_near(value, expected, tolerance)                                                    \
  do {                                                                                             \
    const double found_ = (value), wanted_ = (expected);                                           \
    if (!(fabs(found_ - wanted_) <= (tolerance)))                                                  \
      fail_msg("%s is %.17g, not %.17g", #value, found_, wanted_);                                 \
  } while (0)

#define TEST(name) static void name(void **state __attribute__((unused)))

#endif
