// The plan that holds the points and the replicas of two others.
#pragma once

#include "plan/difference.hpp"

namespace eastsim {

/// It is of use only if there is no difference() from `second` to it.
Plan joined(const Plan& first, const Plan& second);

}  // namespace eastsim
