#include "parallel/totals.h"

bool totals_of_domain(const Domain *domain, Conserved *totals, Status *status) {
  for (int k = 0; k < QUANTITIES; k++) {
    const double *values = domain->slab ? domain->slab->field[FIELD_STATE + k] + HALO : NULL;
    if (!comm_reproducible_sum(domain->comm, values, domain_cells(domain), &totals->of[k], status))
      return false;
    totals->of[k] *= mesh_step(&domain->problem->mesh);
  }
  return true;
}

bool steepest_density_slope(const Domain *domain, double *slope, Status *status) {
  *slope = 0;
  for (int i = HALO; i < HALO + domain_cells(domain); i++) {
    const double *density = domain->slab->field[FIELD_STATE + MASS];
    *slope = fmax(*slope, fabs(density[i + 1] - density[i]) / mesh_step(&domain->problem->mesh));
  }
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, slope, 1, MPI_DOUBLE, MPI_MAX, domain->comm->mpi));
  return true;
}
