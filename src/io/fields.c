#include "io/fields.h"

#include "scheme/outputs.h"

#include <stdlib.h>

double *fields_compute(const Domain *domain, Slab *slab) {
  double *fields = malloc((OUTPUTS * (size_t)domain_cells(domain) + 1) * sizeof *fields);
  if (fields && slab) outputs_compute(domain->scheme, slab, domain->comm->rank, fields);
  return fields;
}
