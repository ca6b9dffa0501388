/* An outflow opposite a source of gas, which is an inflow or an evaporating surface. A Knudsen
 * layer leads from the source to an equilibrium, and waves that run off lead from that to the gas
 * far away. Every function needs ends that have an outflow. */
#ifndef MMPAR_SCHEME_STEADY_OUTFLOW_H
#define MMPAR_SCHEME_STEADY_OUTFLOW_H

#include "scheme/steady/ends.h"

/* The equilibrium that the outflow settles at, when the gas just inside it is `inside`: the
 * solution at that place of the Riemann problem with the gas far away. */
Primitive outflow_equilibrium(const Gas *gas, const Ends *ends, Primitive inside);

/* An estimate of that equilibrium from the ends alone. */
Primitive outflow_estimate(const Gas *gas, const Ends *ends);

/* Whether by that estimate the gas may leave at the speed of sound. The source would then not feel
 * the gas far away. */
bool outflow_may_choke(const Gas *gas, const Ends *ends);

/* Whether it does so in this state, and the outflow's equilibrium is the one that it settles at. */
bool outflow_is_choked(const Gas *gas, const Ends *ends, const SteadyState *state);

/* Whether a shock lies across the outflow. Such a state solves the equations on the mesh, but the
 * true shock would move on. */
bool outflow_holds_shock(const Gas *gas, const Ends *ends, const SteadyState *state);

/* Removes a shock or a layer from the outflow, by drawing the gas that is nearest to equilibrium
 * out to it. The state needs its stress and heat flux. */
void outflow_clear(const Gas *gas, const Ends *ends, SteadyState *state);

#endif
