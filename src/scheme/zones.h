/* The kinetic zones of a mesh, or of a part of it, in a list of bounded size. */
#ifndef MMPAR_SCHEME_ZONES_H
#define MMPAR_SCHEME_ZONES_H

/* More than the waves of a shock tube open, and few enough for a small message of fixed size. */
enum { ZONES_MAX = 16 };

typedef struct {
  int begin, end; /* cells of the whole mesh, from `begin` to before `end` */
  int kinetic;    /* how many of them have h > 0 */
} Zone;

typedef struct {
  int count;
  Zone zone[ZONES_MAX + 1]; /* from left to right */
} ZoneList;

/* Appends a zone that lies right of the others. A full list bridges its narrowest gap, so the
 * result does not depend on how a long list was put together from parts. */
void zones_append(ZoneList *list, Zone zone);

static inline int zones_kinetic_cells(const ZoneList *list) {
  int cells = 0;
  for (int k = 0; k < list->count; k++) cells += list->zone[k].kinetic;
  return cells;
}

#endif
