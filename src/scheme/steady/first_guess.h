/* Where the steady solver starts. The guess comes from the ends, so the result does not depend on
 * how the initial state shares out its mass. */
#ifndef MMPAR_SCHEME_STEADY_FIRST_GUESS_H
#define MMPAR_SCHEME_STEADY_FIRST_GUESS_H

#include "scheme/steady/ends.h"

/* Sets the points, and grades the mesh for them. Returns false if memory runs out. */
bool first_guess(const Gas *gas, const Ends *ends, SteadyState *state);

#endif
