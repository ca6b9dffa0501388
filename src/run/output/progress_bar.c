#include "run/output/progress_bar.h"

#include "input/schedule.h"
#include "parallel/timing.h"
#include "run/output/figures.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Ten frames a second look smooth, and cost nothing. */
static const double FRAME_SECONDS = 0.1;

/* A log gets a line for each tenth of a run; a short run gets none, and a long one more. */
static const double LINE_FRACTION = 0.1, LINE_LEAST_SECONDS = 1, LINE_MOST_SECONDS = 300;

DurationText duration_text(double seconds) {
  DurationText word;
  if (seconds < 100)
    snprintf(word.text, sizeof word.text, "%.*f s", seconds < 10 ? 2 : 0, seconds);
  else if (seconds < 6000)
    snprintf(word.text, sizeof word.text, "%.0f min", seconds / 60);
  else
    snprintf(word.text, sizeof word.text, "%.1f h", seconds / 3600);
  return word;
}

/* mpirun gives its ranks a terminal even when its own output goes to a file. */
static bool output_is_terminal(void) {
  if (!isatty(STDOUT_FILENO)) return false;
  if (!getenv("OMPI_COMM_WORLD_SIZE")) return true;
  char link[64], target[64] = "";
  snprintf(link, sizeof link, "/proc/%d/fd/1", (int)getppid());
  return readlink(link, target, sizeof target - 1) > 0 &&
         (strncmp(target, "/dev/pts/", 9) == 0 || strncmp(target, "/dev/tty", 8) == 0);
}

/* How much of the run is done, by whichever of its ends is nearest. */
static double fraction_done(const Settings *s, const Progress *progress) {
  double fraction = progress->time > 0 ? progress->time / schedule_end(s) : 0;
  if (s->time_max_steps.given)
    fraction = fmax(fraction, (double)progress->step / s->time_max_steps.number);
  if (s->steady_tolerance.given && progress->step > 0)
    fraction = fmax(fraction, log(progress->in_effect.residual) / log(s->steady_tolerance.number));
  return fmin(fraction, 1);
}

ProgressBar progress_bar_new(const Settings *settings, const Solution *solution) {
  const double now = wall_clock(), done = fraction_done(settings, &solution->progress);
  return (ProgressBar){
      solution->domain.comm->rank == 0, output_is_terminal(), false, now, done, now, done};
}

static bool is_due(const ProgressBar *bar, double now, double done) {
  const double waited = now - bar->last_clock;
  if (bar->is_terminal) return waited > FRAME_SECONDS;
  if (waited > LINE_MOST_SECONDS) return true;
  return waited > LINE_LEAST_SECONDS && done >= bar->last_fraction + LINE_FRACTION;
}

void progress_bar_update(ProgressBar *bar, const Settings *settings, const Solution *solution) {
  if (!bar->prints) return;
  const Progress *progress = &solution->progress;
  const double now = wall_clock(), done = fraction_done(settings, progress);
  if (!is_due(bar, now, done)) return;
  bar->last_clock = now;
  bar->last_fraction = done;

  const int kinetic = zones_kinetic_cells(&solution->survey.zones);
  const double gained = done - bar->start_fraction;
  const DurationText left = gained > 0
                                ? duration_text((now - bar->start_clock) * (1 - done) / gained)
                                : (DurationText){"?"};
  if (bar->is_terminal)
    printf("\r[%-20.*s] ", (int)(20 * done), "####################");
  else
    printf("step %lld, t = %.4g s: ", progress->step, progress->time);
  printf("%3.0f%%, %s left, kinetic %.0f%%, balance %.2f%s", 100 * done, left.text,
         100.0 * kinetic / solution->domain.problem->mesh.cells, figure_balance(progress),
         bar->is_terminal ? "\033[K" : "\n");
  bar->line_is_open = bar->is_terminal;
  fflush(stdout);
}

void progress_bar_end_line(ProgressBar *bar) {
  if (bar->line_is_open) putchar('\n');
  bar->line_is_open = false;
  fflush(stdout);
}

void progress_bar_erase(ProgressBar *bar) {
  if (bar->line_is_open) fputs("\r\033[K", stdout);
  bar->line_is_open = false;
}
