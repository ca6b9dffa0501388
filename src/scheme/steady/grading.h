/* The mesh of the steady solver. Each cell gets an equal share of a measure (de Boor, Lecture Notes
 * in Mathematics 363 (1974) 12) that adds up
 *   the length of the curve that the gas's state draws over x, and
 *   the logarithm of the distance in mean free paths from each Knudsen layer or shock.
 * So cells grow geometrically from a wall, and gather where the gas changes. */
#ifndef MMPAR_SCHEME_STEADY_GRADING_H
#define MMPAR_SCHEME_STEADY_GRADING_H

#include "scheme/steady/ends.h"

/* Moves the faces to where the state needs them, and interpolates it, if some cell holds more than
 * `tolerated` times its share. *moved tells whether it did. Returns false if memory runs out. */
bool grade_mesh(const Gas *gas, const Ends *ends, double tolerated, SteadyState *state,
                bool *moved);

#endif
