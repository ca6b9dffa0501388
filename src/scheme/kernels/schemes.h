/* The two families of schemes, in the instruction set that is being compiled. */
#ifndef MMPAR_SCHEME_KERNELS_SCHEMES_H
#define MMPAR_SCHEME_KERNELS_SCHEMES_H

#include "scheme/kernels/cells.h"

#define high_order_scheme SIMD_NAME(high_order_scheme)
#define published_scheme SIMD_NAME(published_scheme)
#define select_scheme SIMD_NAME(select_scheme)

/* These two leave the members that all schemes share to select_scheme. */
Scheme high_order_scheme(const Problem *problem);
Scheme published_scheme(const Problem *problem);

Scheme select_scheme(const Problem *problem);

#endif
