#include "scheme/survey.h"

#include "scheme/order_demand.h"

#include <limits.h>

Survey survey_none(void) {
  Survey survey = {.disturbed = {INT_MAX, 0},
                   .demand = grid_demand_none(),
                   .least = {HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL},
                   .most = {0, -HUGE_VAL, 0, -HUGE_VAL}};
  for (int k = 0; k < QUANTITIES; k++) {
    survey.least_flux.of[k] = HUGE_VAL;
    survey.most_flux.of[k] = -HUGE_VAL;
  }
  return survey;
}

static void find_zones(const Slab *slab, Survey *survey) {
  const double *h = slab->field[FIELD_H];
  for (int i = HALO; i < slab_end(slab); i++) {
    const int begin = i;
    for (; i < slab_end(slab) && h[i] > 0; i++)
      grid_demand_add(&survey->demand, slab_primitive(slab, i), GRID_REACH_WARNED);
    const int offset = slab->first - HALO;
    if (i > begin) zones_append(&survey->zones, (Zone){offset + begin, offset + i, i - begin});
  }
}

/* A slab that is all quiet still steps a few cells, which do not count. */
static void find_disturbed(const Scheme *scheme, const Slab *slab, Survey *survey) {
  const Span span = scheme->disturbed ? scheme->disturbed(slab) : (Span){0, slab->cells};
  if (span.end - span.begin == slab->cells || span.end - span.begin > WINDOW_UNIT + HALO)
    survey->disturbed = (Span){slab->first + span.begin, slab->first + span.end};
}

static void include_flux(Survey *survey, int k, double least, double most) {
  if (least < survey->least_flux.of[k]) survey->least_flux.of[k] = least;
  if (most > survey->most_flux.of[k]) survey->most_flux.of[k] = most;
}

static void include_gas(Survey *survey, Primitive least, Primitive most) {
  const Primitive a = survey->least, b = survey->most;
  survey->least = (Primitive){fmin(a.density, least.density), fmin(a.velocity, least.velocity),
                              fmin(a.theta, least.theta),
                              fmin(a.tangential_velocity, least.tangential_velocity)};
  survey->most =
      (Primitive){fmax(b.density, most.density), fmax(b.velocity, most.velocity),
                  fmax(b.theta, most.theta), fmax(b.tangential_velocity, most.tangential_velocity)};
}

static void find_extremes(const Slab *slab, Survey *survey) {
  for (int k = 0; k < QUANTITIES; k++)
    for (int face = slab_end_face(slab, LEFT); face <= slab_end_face(slab, RIGHT); face++)
      include_flux(survey, k, slab->field[FIELD_FLUX + k][face], slab->field[FIELD_FLUX + k][face]);
  for (int i = HALO; i < slab_end(slab); i++) {
    const Primitive s = slab_primitive(slab, i);
    include_gas(survey, s, s);
  }
}

static void find_imbalance(const Slab *slab, Survey *survey) {
  const double dx = mesh_step(&slab->problem->mesh);
  for (int i = HALO; i < slab_end(slab); i++) {
    const Primitive s = slab_primitive(slab, i);
    const double force = dx * forcing_force(&slab->problem->forcing, s.density);
    const Conserved source = {.of[TANGENTIAL] = force, .of[ENERGY] = force * s.tangential_velocity};
    for (int k = 0; k < QUANTITIES; k++) {
      const double *flux = slab->field[FIELD_FLUX + k];
      survey->imbalance.of[k] =
          fmax(survey->imbalance.of[k], fabs(flux[i] - flux[i - 1] - source.of[k]));
    }
  }
}

Survey survey_slab(const Scheme *scheme, Slab *slab, bool with_fluxes) {
  Survey survey = survey_none();
  if (slab->problem->model != MODEL_FLUID) find_zones(slab, &survey);
  survey.order_demand = order_demand_of_slab(slab);
  find_disturbed(scheme, slab, &survey);
  if (!scheme->needs_current_limits) survey.signal_speed = scheme->limits(slab).signal_speed;
  if (with_fluxes) find_extremes(slab, &survey);
  if (with_fluxes && forcing_acts(&slab->problem->forcing)) find_imbalance(slab, &survey);
  for (Side side = LEFT; side < SIDES; side++) {
    survey.has_wall[side] =
        slab_touches(slab, side) && boundary_is_wall(&slab->problem->boundary[side]);
    if (!survey.has_wall[side]) continue;
    survey.wall[side] = boundary_wall_load(slab, side);
    survey.layer[side] = wall_layer_of(slab, side);
  }
  return survey;
}

void survey_add_exterior(Survey *survey, const Scheme *scheme, Slab *exterior) {
  const Survey beyond = survey_slab(scheme, exterior, false);
  survey->signal_speed = fmax(survey->signal_speed, beyond.signal_speed);
  grid_demand_merge(&survey->demand, beyond.demand);
}

void survey_merge(Survey *left, const Survey *right) {
  for (int k = 0; k < right->zones.count; k++) zones_append(&left->zones, right->zones.zone[k]);
  if (right->disturbed.begin < left->disturbed.begin)
    left->disturbed.begin = right->disturbed.begin;
  if (right->disturbed.end > left->disturbed.end) left->disturbed.end = right->disturbed.end;
  left->signal_speed = fmax(left->signal_speed, right->signal_speed);
  grid_demand_merge(&left->demand, right->demand);
  left->order_demand = order_demand_merge(left->order_demand, right->order_demand);
  include_gas(left, right->least, right->most);
  for (int k = 0; k < QUANTITIES; k++) {
    include_flux(left, k, right->least_flux.of[k], right->most_flux.of[k]);
    left->imbalance.of[k] = fmax(left->imbalance.of[k], right->imbalance.of[k]);
  }
  for (Side side = LEFT; side < SIDES; side++)
    if (right->has_wall[side]) {
      left->has_wall[side] = true;
      left->wall[side] = right->wall[side];
      left->layer[side] = right->layer[side];
    }
}

double survey_variation(const Survey *survey) {
  return primitive_difference(survey->least, survey->most);
}

void survey_check_finite(Slab *slab) {
  for (int i = HALO; i < slab_end(slab); i++) {
    double sum = 0;
    for (int k = 0; k < SAVED_FIELDS; k++) sum += slab->field[k][i];
    const double *g = slab_g(slab, i);
    for (ptrdiff_t r = 0; g && r < slab->rows; r++) sum += g[r * slab->lanes];
    if (!isfinite(sum)) slab_record_fault(slab, FAULT_STATE, i);
  }
}
