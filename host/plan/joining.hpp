// The plan that holds the points and the replicas of two others.
#pragma once

#include "plan/difference.hpp"

namespace eastsim {

/// The replicas of one seed that a plan has for a key of Plan::methods. That is zero if it lacks
/// the seed or the point.
std::uint64_t replicas_if_any(const Plan& plan, std::uint64_t seed, const std::string& method);

/// The result is valid only if difference(first, second) finds nothing.
Plan joined(const Plan& first, const Plan& second);

}  // namespace eastsim
