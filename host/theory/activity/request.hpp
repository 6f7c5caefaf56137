// The flags of `theory activity`, and the points that they ask for.
#pragma once

#include <compare>
#include <map>
#include <string>

#include "base/temperatures.hpp"
#include "model/geometry.hpp"
#include "theory/activity/problem.hpp"

namespace eastsim::activity {

inline constexpr double kLoosestTolerance = 1e-3;
inline constexpr unsigned kLargestBond = 1024;

Parameters activity_parameters();

/// One row of the result: either one bias, or a search for the transition.
struct ActivityPoint {
  double eps;
  unsigned size;  ///< The value of --sites.
  std::optional<double> s;

  auto operator<=>(const ActivityPoint&) const = default;
};

struct ActivityRequest {
  /// Reads settings whose flags have been validated one by one. Throws BadInput if they do not fit
  /// together.
  explicit ActivityRequest(Settings settings, GivenValues as_given = {});

  [[nodiscard]] Problem problem_at(const ActivityPoint& point) const;
  /// The method that is tried first, which is "exact" or "dmrg".
  [[nodiscard]] std::string method_at(const ActivityPoint& point) const;
  /// Whether the exact method takes over if DMRG misses a value.
  [[nodiscard]] bool may_fall_back(const ActivityPoint& point) const;
  /// Names a point for a message, as in "eps = 0.25, --sites 100, s = 0.001".
  [[nodiscard]] std::string text_of(const ActivityPoint& point) const;

  /// The flags that set the rule and its lattice, by name. Together with a point, they decide the
  /// true values.
  std::map<std::string, std::string> model;
  std::string description;  ///< The same for the caption of a figure.
  GivenValues given;
  core::Rule rule;
  Geometry geometry;
  std::string method;
  Accuracy accuracy;
  std::vector<ActivityPoint> points;  ///< The points, in the order of the table's rows.
  std::string printed;                ///< The name of the table that is printed.
};

}  // namespace eastsim::activity
