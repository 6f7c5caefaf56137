// The flags of `theory activity`, and the points that they ask for.
#pragma once

#include <compare>
#include <map>
#include <string>

#include "base/parameter.hpp"
#include "model/geometry.hpp"
#include "theory/activity/problem.hpp"

namespace eastsim::activity {

Parameters activity_parameters();

/// One bias, or the search for the transition.
struct ActivityPoint {
  double eps;
  unsigned size;  ///< The value of --sites.
  std::optional<double> s;

  auto operator<=>(const ActivityPoint&) const = default;
  /// Such as "eps = 0.25, 100 sites, s = 0.001".
  [[nodiscard]] std::string text() const;
};

struct ActivityRequest {
  /// Of validated settings. Throws BadInput.
  explicit ActivityRequest(Settings settings);

  [[nodiscard]] Problem problem_at(const ActivityPoint& point) const;
  /// exact or dmrg.
  [[nodiscard]] std::string method_at(const ActivityPoint& point) const;

  /// The flags of the rule and its lattice, by name. With a ActivityPoint they decide the true
  /// values.
  std::map<std::string, std::string> model;
  core::Rule rule;
  Geometry geometry;
  std::string method;
  Accuracy accuracy;
  std::vector<ActivityPoint> points;  ///< in the order of the rows
  std::string printed;                ///< the name of the table
};

}  // namespace eastsim::activity
