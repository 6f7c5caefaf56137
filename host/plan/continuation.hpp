// Reconciles a command's flags with the run that its folder holds.
#pragma once

#include "plan/planning.hpp"

namespace eastsim {

/// The request's plan, where what it leaves open is as in the run that it continues. That
/// includes the defaults of the release that began it.
Plan plan_to_continue(const Plan& stored, const Request& request, bool gpu_only);

}  // namespace eastsim
