/* The one description of what a cell carries and what a snapshot shows. Ghosts, tiles, migration,
 * boundaries, exteriors, checkpoints and snapshots work from these tables. */
#ifndef MMPAR_SCHEME_DESCRIPTION_H
#define MMPAR_SCHEME_DESCRIPTION_H

#include "scheme/problem.h"

/* Which runs have an entry. */
typedef enum { IN_EVERY_RUN, WITH_TANGENTIAL_FLOW, WITH_TANGENTIAL_HEAT_FLUX } Presence;

bool is_present(const Problem *problem, Presence presence);

/* ---- Fields: one number in each cell, which lasts from one step to the next. */

/* The first SAVED_FIELDS are the columns of a checkpoint, in this order, and go with a cell to its
 * ghosts and to other ranks. The rest are remade by every step, and only tiles pass them on. */
typedef enum {
  FIELD_STATE,                             /* the conserved quantities */
  FIELD_G_FLUX = FIELD_STATE + QUANTITIES, /* their fluxes <v m g_K>; where h = 0, the fluid's */
  FIELD_H = FIELD_G_FLUX + QUANTITIES,     /* the transition function */
  FIELD_BREAKDOWN,                         /* the parameter from which h came */
  SAVED_FIELDS,
  FIELD_FLUX = SAVED_FIELDS, /* of the conserved quantities through the cell's right face */
  FIELDS = FIELD_FLUX + QUANTITIES
} Field;

/* The factor that a value takes in a mirror, x -> -x. */
typedef enum { ODD = -1, EVEN = 1 } Parity;

typedef struct {
  const char *name, *units;
  Parity parity;
  Presence presence; /* a field that is absent is zero */
} FieldEntry;

extern const FieldEntry field_table[FIELDS];

/* ---- Distributions: one number for each node of the velocity grid, in each kinetic cell. */

/* All distributions are saved, stream alike, and in a mirror only turn v into -v. A unit of one at
 * the node v holds
 *   mass,   momentum = mass v,   energy = mass v^2/2 + other_energy,   tangential_momentum.
 * So a node in the transverse velocities, or a species, would be one more entry. */
typedef struct {
  const char *name, *units; /* of its g_K in a snapshot, as a density in v */
  double mass, other_energy, tangential_momentum;
  Presence presence;
} Distribution;

/* A row is one node of one distribution: row = d * nodes + j for node j of entry d. */
typedef struct {
  int count;
  const Distribution *entry;
} Distributions;

/* Those that the run carries. */
Distributions problem_distributions(const Problem *problem);

/* The number of values of g_K in a kinetic cell. */
int problem_rows(const Problem *problem);

/* ---- Outputs: the fields that users see. scheme/outputs.h computes them. */

typedef enum {
  OUTPUT_X,
  OUTPUT_DENSITY,
  OUTPUT_VELOCITY,
  OUTPUT_TEMPERATURE,
  OUTPUT_PRESSURE,
  OUTPUT_STRESS,
  OUTPUT_HEAT_FLUX,
  OUTPUT_H,
  OUTPUT_KNUDSEN,
  OUTPUT_BREAKDOWN,
  OUTPUT_RANK,
  OUTPUT_TANGENTIAL_VELOCITY,
  OUTPUT_SHEAR_STRESS,
  OUTPUT_TANGENTIAL_HEAT_FLUX,
  OUTPUTS
} OutputField;

typedef struct {
  const char *name, *units;
  Presence presence;
} OutputEntry;

extern const OutputEntry output_table[OUTPUTS];

/* Whether the run knows the field's values: it has the field, or no tangential flow, so that those
 * it lacks are zero. */
bool output_is_known(const Problem *problem, OutputField field);

#endif
