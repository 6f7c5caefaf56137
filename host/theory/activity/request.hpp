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

/// One row of the result: either one bias, or a search for the transition.
struct ActivityPoint {
  double eps;
  unsigned size;  ///< The value of --sites.
  std::optional<double> s;

  auto operator<=>(const ActivityPoint&) const = default;
  /// Names the point for a message, as in "eps = 0.25, 100 sites, s = 0.001".
  [[nodiscard]] std::string text() const;
};

struct ActivityRequest {
  /// Reads settings whose flags have been validated one by one. Throws BadInput if they do not fit
  /// together.
  explicit ActivityRequest(Settings settings);

  [[nodiscard]] Problem problem_at(const ActivityPoint& point) const;
  /// Returns "exact" or "dmrg".
  [[nodiscard]] std::string method_at(const ActivityPoint& point) const;

  /// The flags that set the rule and its lattice, by name. Together with a point, they decide the
  /// true values.
  std::map<std::string, std::string> model;
  core::Rule rule;
  Geometry geometry;
  std::string method;
  Accuracy accuracy;
  std::vector<ActivityPoint> points;  ///< The points, in the order of the table's rows.
  std::string printed;                ///< The name of the table that is printed.
};

}  // namespace eastsim::activity
