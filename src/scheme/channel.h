/* Rough estimates of the flow that Problem.forcing will drive, for choices that must be made before
 * it is solved. They err on the high side, by up to a factor of two. */
#ifndef MMPAR_SCHEME_CHANNEL_H
#define MMPAR_SCHEME_CHANNEL_H

#include "scheme/problem.h"

typedef struct {
  double speed; /* the highest that the gas gains along the walls */
  double heat;  /* the theta that friction adds */
} ChannelFlow;

/* What `gas` reaches within `duration`, which may be infinite. So is the speed then, if no end
 * holds the gas back. */
ChannelFlow channel_flow(const Problem *problem, Primitive gas, double duration);

/* The larger of the relative changes of pressure and temperature along the walls, over the width of
 * the gap or over a mean free path if that is longer. The linear form needs it to be small. */
double channel_gradient_strength(const Problem *problem, Primitive gas);

/* About the speed of the flow by the end of `duration`, in thermal speeds; 0 without a force. Of a
 * push and a temperature gradient, the weaker counts. */
double channel_amplitude(const Problem *problem, Primitive gas, double duration);

/* About the breakdown parameter in the middle of the channel, where it is least. */
double channel_breakdown(const Problem *problem, Primitive gas);

/* The cells that give thermal creep to about a percent. The error falls with their square. 0 if no
 * wall meets a temperature gradient. */
double channel_cells_for_creep(const Problem *problem, Primitive gas);

/* The spacing of the nodes that gives the flow rates to about 1e-4 by the end of `duration`. Four
 * times that leaves about a percent. Infinite without a force, or without a half-range grid. */
double channel_spacing(const Problem *problem, Primitive gas, double duration);

#endif
