/* Anderson's mixing (J. ACM 12 (1965) 547) for an iteration x -> G(x) whose x is long, and whose
 * residual G(x) - x is known by a short summary. The next x is the mean of the last few G(x) whose
 * weights, which sum to 1, give the least mean of the summaries.
 *
 * The weights depend on the summaries alone, so ranks may each mix their own part of x. */
#ifndef MMPAR_SCHEME_STEADY_MIXING_H
#define MMPAR_SCHEME_STEADY_MIXING_H

#include <stdbool.h>
#include <stddef.h>

enum { MIXING_DEPTH_MAX = 30 };

/* Start from zeros. */
typedef struct {
  size_t length, summary_length;
  int depth; /* how many iterations it remembers */
  int count; /* of the iterations so far */
  double *images, *summaries, *basis;
} Mixing;

/* Returns false if memory runs out, and needs mixing_release either way. */
bool mixing_new(size_t length, size_t summary_length, int depth, Mixing *mixing);

void mixing_release(Mixing *mixing);

/* Where G(x) and the summary of the present iteration go. */
double *mixing_image(const Mixing *mixing);
double *mixing_summary(const Mixing *mixing);

/* Ends the present iteration, and sets its `weight` and those of the earlier ones. */
void mixing_find_weights(Mixing *mixing, double weight[MIXING_DEPTH_MAX]);

/* Sets `out` to `count` values of the next x, from the value `first` on. */
void mixing_combine(const Mixing *mixing, const double weight[MIXING_DEPTH_MAX], size_t first,
                    size_t count, double *out);

#endif
