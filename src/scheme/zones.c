#include "scheme/zones.h"

static int gap_after(const ZoneList *list, int k) {
  return list->zone[k + 1].begin - list->zone[k].end;
}

static void bridge(ZoneList *list, int k) {
  list->zone[k].end = list->zone[k + 1].end;
  list->zone[k].kinetic += list->zone[k + 1].kinetic;
  list->count--;
  for (k++; k < list->count; k++) list->zone[k] = list->zone[k + 1];
}

void zones_append(ZoneList *list, Zone zone) {
  list->zone[list->count++] = zone;
  if (list->count > 1 && gap_after(list, list->count - 2) == 0) bridge(list, list->count - 2);
  if (list->count <= ZONES_MAX) return;
  int narrowest = 0;
  for (int k = 1; k + 1 < list->count; k++)
    if (gap_after(list, k) < gap_after(list, narrowest)) narrowest = k;
  bridge(list, narrowest);
}
