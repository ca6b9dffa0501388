#include "physics/slip.h"

/* BGK's coefficients at a fully diffuse wall, in units of mu sqrt(2 theta) / p: Siewert and
 * Sharipov, Phys. Fluids 14 (2002) 4123. Shakhov's slip is 0.2% larger, and its jump is BGK's over
 * the Prandtl number. */
static const double SLIP = 1.016191, JUMP = 1.302716;

/* Maxwell's estimates are exact as the accommodation alpha goes to zero:
 *   slip = (2 - alpha) / alpha * sqrt(pi) / 2,   jump = slip * 2 gamma / ((gamma + 1) Pr).
 * A factor that is linear in alpha takes them to the values above, after Loyalka, Z. Naturforsch. A
 * 26 (1971) 964. A polyatomic gas gets the factor of a monatomic one. */
InverseLengths slip_inverse_lengths(const Gas *gas, Primitive s, double accommodation) {
  const double maxwell = 0.5 * sqrt(M_PI), gamma = gas_gamma(gas), alpha = accommodation;
  const double free_path = gas_viscosity(gas, s.theta) * sqrt(2 / s.theta) / s.density;
  const double slip = maxwell + alpha * (SLIP - maxwell);
  const double bgk_ratio = 1.25; /* 2 gamma / ((gamma + 1) Pr) of monatomic BGK gas */
  const double jump =
      (maxwell + alpha * (JUMP / bgk_ratio - maxwell)) * 2 * gamma / ((gamma + 1) * gas->prandtl);
  const double scale = alpha / ((2 - alpha) * free_path);
  return (InverseLengths){scale / slip, scale / jump};
}
