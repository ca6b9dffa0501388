#include "run/output/fault.h"

bool fault_explain(const Problem *problem, const TimedFault *first, Status *status) {
  const Fault fault = first->fault;
  if (fault.kind == FAULT_MEMORY)
    return run_failed(status, "out of memory at t = %g s as the kinetic zones grew; use more nodes",
                      first->time);
  const double temperature = fault.state.theta / problem->gas.constant;
  const char *what = "the discrete Maxwellian does not converge";
  const char *remedy = "widen -velocity_range or raise -velocity_nodes";
  if (fault.kind == FAULT_STATE) {
    what = "the state is NaN or infinite";
    if (temperature <= 0) what = "the temperature is negative or zero";
    if (fault.state.density <= 0) what = "the density is negative or zero";
    remedy = problem->scheme == SCHEME_HIGH_ORDER ? "lower -time_cfl or widen -velocity_range"
                                                  : "lower -time_cfl or use -scheme high_order";
  }
  return run_failed(status,
                    "%s in cell %d at x = %g m, t = %g s (step %lld): density %g kg/m^3, velocity "
                    "%g m/s, temperature %g K; %s",
                    what, fault.cell, mesh_centre(&problem->mesh, fault.cell), first->time,
                    first->step, fault.state.density, fault.state.velocity, temperature, remedy);
}
