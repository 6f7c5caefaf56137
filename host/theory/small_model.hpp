// What the exact results share in reading the flags of a rule.
#pragma once

#include "model/rule_flags.hpp"

namespace eastsim::theory {

/// geometry_of() for an exact result. Throws BadInput for a random graph, which has no one answer.
inline Geometry exact_geometry_of(const Settings& settings, bool periodic = true) {
  Geometry geometry = geometry_of(settings, periodic);
  if (!geometry.is_random_graph()) return geometry;
  throw BadInput(
      "an exact result needs one definite graph, and --graph regular:K is a random one; give a "
      "file of edges");
}

}  // namespace eastsim::theory
