// The plan that holds the points and the replicas of two others.
#pragma once

#include "plan/difference.hpp"

namespace eastsim {

/// The result is valid only if difference(second, result) finds nothing.
Plan joined(const Plan& first, const Plan& second);

}  // namespace eastsim
