/* A thinned record of the whole run: zones, cuts, wall loads and residual. Rank 0 keeps it. */
#ifndef MMPAR_IO_HISTORY_H
#define MMPAR_IO_HISTORY_H

#include "io/file.h"
#include "parallel/partition.h"
#include "scheme/survey.h"

/* Enough rows for a smooth plot, and all cuts of 64 ranks, in at most 1 MB of a checkpoint. */
enum { HISTORY_MAX_ROWS = 1024, HISTORY_MAX_CUTS = 63 };

/* Only doubles, so that checkpoints can store rows as an array. NaN marks what does not exist. */
typedef struct {
  double step, time, residual;
  double wall[SIDES][3];         /* pressure, shear stress and heat flux */
  double zones[ZONES_MAX][3];    /* first cell, cell after the last, cells with h > 0 */
  double cuts[HISTORY_MAX_CUTS]; /* between ranks; with more ranks, an even sample of them */
  double mass_flux[SIDES];       /* at the walls; checkpoints of format 1 end before it */
} HistoryRow;

enum { HISTORY_COLUMNS = sizeof(HistoryRow) / sizeof(double) };

typedef struct {
  long long count;
  long long stride; /* rows are at multiples of this many steps; it doubles when they fill up */
  HistoryRow *rows; /* room for HISTORY_MAX_ROWS + 1 on rank 0, NULL elsewhere */
} History;

/* Collective. An empty history, which needs history_release even after a failure. */
bool history_new(const Communicator *comm, History *history, Status *status);
void history_release(History *history);

HistoryRow history_row(long long step, double time, double residual, const Survey *survey,
                       int ranks, const Partition *partition);

/* Keeps the row if its step is due. */
void history_add(History *history, const HistoryRow *row);

/* Collective. Writes history.h5, and walls.csv if there is a wall, ending with the row `last`.
 * With an evaporating surface, walls.csv has two more columns. */
bool history_write(const Communicator *comm, const char *directory, const Problem *problem,
                   History history, const HistoryRow *last, Status *status);

#endif
