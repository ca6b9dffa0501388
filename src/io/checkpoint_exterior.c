#include "io/checkpoint_exterior.h"

#include <stdlib.h>
#include <string.h>

bool exteriors_count(const Domain *domain, long long cells[SIDES], Status *status) {
  for (Side side = LEFT; side < SIDES; side++)
    cells[side] = exterior_cells(&domain->exterior[side]);
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, cells, SIDES, MPI_LONG_LONG, MPI_MAX, domain->comm->mpi));
  return true;
}

static bool new_array(const Domain *domain, Side side, long long cells, Array *array,
                      Status *status) {
  *array = (Array){side == LEFT ? "left_exterior" : "right_exterior",
                   .rows = problem_has_exterior(domain->problem, side) ? cells + 1 : 0,
                   .count = domain_has_exterior(domain, side) ? cells + 1 : 0,
                   .columns = SAVED_FIELDS + problem_rows(domain->problem)};
  array->values = calloc((size_t)(array->count * array->columns) + 1, sizeof(double));
  if (!array->values) return out_of_memory(status);
  return true;
}

bool exteriors_pack(const Domain *domain, const long long cells[SIDES], Array arrays[SIDES],
                    Status *status) {
  for (Side side = LEFT; side < SIDES; side++) {
    if (!new_array(domain, side, cells[side], &arrays[side], status)) return false;
    if (arrays[side].count == 0) continue;
    const Exterior *exterior = &domain->exterior[side];
    double *row = arrays[side].values;
    for (int depth = 0; depth < cells[side]; depth++, row += arrays[side].columns)
      slab_pack(exterior->slab, exterior_index(exterior, depth), row, row + SAVED_FIELDS);
    memcpy(row + FIELD_STATE, exterior->far.of, sizeof exterior->far.of);
  }
  return true;
}

static bool unpack(Exterior *exterior, const Slab *inside, const Array *array, Status *status) {
  const int cells = (int)array->count - 1;
  const double *row = array->values;
  memcpy(exterior->far.of, row + (ptrdiff_t)cells * array->columns + FIELD_STATE,
         sizeof exterior->far.of);
  if (cells > 0 && !exterior_extend(exterior, inside, cells)) return out_of_memory(status);
  for (int depth = 0; depth < cells; depth++, row += array->columns)
    slab_unpack(exterior->slab, exterior_index(exterior, depth), row, row + SAVED_FIELDS);
  return true;
}

bool exteriors_read(Domain *domain, const char *path, const char *label,
                    const long long cells[SIDES], Status *status) {
  for (Side side = LEFT; side < SIDES; side++) {
    if (!problem_has_exterior(domain->problem, side)) continue;
    Array array;
    new_array(domain, side, cells[side], &array, status);
    if (comm_all_ok(domain->comm, status)) archive_read(domain->comm, path, &array, label, status);
    if (status_ok(status) && array.count > 0)
      unpack(&domain->exterior[side], domain->slab, &array, status);
    free(array.values);
    if (!comm_all_ok(domain->comm, status)) return false;
  }
  return true;
}
