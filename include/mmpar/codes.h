/* What the functions of libmmpar return. The mmpar program exits with the same numbers. */
#ifndef MMPAR_CODES_H
#define MMPAR_CODES_H

typedef enum {
  MMPAR_OK = 0,
  MMPAR_BAD_INPUT = 2, /* nothing was done and no file changed */
  MMPAR_FAILED = 3,    /* failed while running; earlier files are intact */
  MMPAR_BROKEN = 70,   /* an MPI or PETSc call failed, perhaps on this rank only: call MPI_Abort */
  MMPAR_STOPPED = 75   /* stopped on request or by -walltime, and can go on */
} MmparCode;

#endif
