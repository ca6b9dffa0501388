/* What Linux says of this process's memory. A figure that it does not tell is infinite. */
#ifndef MMPAR_RUN_SETUP_MEMORY_H
#define MMPAR_RUN_SETUP_MEMORY_H

/* The peak resident memory. */
double memory_peak_bytes(void);

/* What this process may use, if it is one of `processes` alike on its node. That is the least of
 * what the node has free, what control groups of version 1 or 2 allow, and `ulimit -v`. */
double memory_available_bytes(int processes);

#endif
