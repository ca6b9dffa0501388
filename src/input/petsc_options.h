/* Those of PETSc's own options that make sense in mmpar. PETSc reads some of them only at the end,
 * and answers a wrong value with a trace or a hang, so mmpar knows their names and checks them. */
#ifndef MMPAR_INPUT_PETSC_OPTIONS_H
#define MMPAR_INPUT_PETSC_OPTIONS_H

#include "input/option_list.h"

typedef enum {
  PETSC_TAKES_ANYTHING,
  PETSC_TAKES_SWITCH,
  PETSC_TAKES_CHOICE,
  PETSC_TAKES_TYPE, /* a choice whose case matters */
  PETSC_TAKES_COUNT,
  PETSC_TAKES_FILE,   /* that it writes, or none */
  PETSC_TAKES_VIEWER, /* [type][:[file][:[format][:mode]]] */
  PETSC_TAKES_OFF     /* a switch that mmpar cannot run with */
} PetscTakes;

typedef struct {
  const char *name;
  PetscTakes takes;
  bool writes_at_end;  /* so its file may lie in a directory that the run is yet to make */
  const char *choices; /* "a|b": the values, or a viewer's formats; NULL for any */
} PetscOptionSpec;

/* Ends with an entry whose name is NULL. */
extern const PetscOptionSpec petsc_option_table[];

/* NULL if the table has no such option. */
const PetscOptionSpec *petsc_option_named(const char *name);

/* Refuses a value that PETSc or mmpar would fail on. Passes over options that are not PETSc's.
 * `at_end` tells that PETSc is about to be finalised. */
bool petsc_option_check(Option option, bool at_end, Status *status);

#endif
