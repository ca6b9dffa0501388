/* Preloaded into mmpar, prints how many blocking collective calls each rank has made. */
#include <mpi.h>
#include <stdio.h>

static long calls;

int MPI_Allreduce(const void *from, void *to, int count, MPI_Datatype type, MPI_Op op,
                  MPI_Comm comm) {
  calls++;
  return PMPI_Allreduce(from, to, count, type, op, comm);
}

int MPI_Bcast(void *buffer, int count, MPI_Datatype type, int root, MPI_Comm comm) {
  calls++;
  return PMPI_Bcast(buffer, count, type, root, comm);
}

int MPI_Barrier(MPI_Comm comm) {
  calls++;
  return PMPI_Barrier(comm);
}

int MPI_Finalize(void) {
  printf("blocking collectives: %ld\n", calls);
  return PMPI_Finalize();
}
