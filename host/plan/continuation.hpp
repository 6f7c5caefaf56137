// Reconciles a command's flags with the run that its folder holds.
#pragma once

#include "plan/planning.hpp"

namespace eastsim {

/// The plan of a request that continues a stored run. Whatever the request leaves open is taken
/// from that run, including the defaults of the release that began it.
Plan plan_to_continue(const Plan& stored, const Request& request, bool gpu_only);

}  // namespace eastsim
