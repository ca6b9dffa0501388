/* Runs one simulation for each line of standard input, whose words are separated by tabs, and
 * answers each with "exit CODE MESSAGE". A sweep of small cases so starts MPI and PETSc only once.
 */
#include <mmpar/mmpar.h>

#include <stdio.h>
#include <string.h>

enum { MAX_WORDS = 256, MAX_LINE = 16384 };

static void run_line(char *line) {
  const char *words[MAX_WORDS];
  int count = 0;
  for (char *word = strtok(line, "\t\n"); word && count < MAX_WORDS; word = strtok(NULL, "\t\n"))
    words[count++] = word;
  Mmpar *simulation;
  MmparCode code = mmpar_create(MPI_COMM_WORLD, count, words, &simulation);
  if (code == MMPAR_OK) code = mmpar_run(simulation);
  printf("exit %d %s\n", (int)code, mmpar_message(simulation));
  fflush(stdout);
  mmpar_destroy(simulation);
}

int main(void) {
  if (MPI_Init(NULL, NULL) != MPI_SUCCESS) return 1;
  Mmpar *keeps_petsc;
  if (mmpar_create(MPI_COMM_WORLD, 1, (const char *[]){"-version"}, &keeps_petsc) != MMPAR_OK)
    return 1;
  for (char line[MAX_LINE]; fgets(line, sizeof line, stdin);) run_line(line);
  mmpar_destroy(keeps_petsc);
  return MPI_Finalize() != MPI_SUCCESS;
}
