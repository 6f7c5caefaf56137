// The flags of `theory activity`, and the points that they ask for.
#pragma once

#include <compare>
#include <map>
#include <string>

#include "activity/problem.hpp"
#include "base/parameter.hpp"

namespace eastsim::activity {

Parameters activity_parameters();

/// One bias, or the search for the transition.
struct Place {
  double eps;
  unsigned side;
  std::optional<double> s;

  auto operator<=>(const Place&) const = default;
  /// Such as "eps = 0.25, 100 sites, s = 0.001".
  [[nodiscard]] std::string text() const;
};

struct ActivityRequest {
  /// Of validated settings. Throws BadInput.
  explicit ActivityRequest(Settings settings);

  [[nodiscard]] Problem problem_at(const Place& place) const;
  /// exact or dmrg.
  [[nodiscard]] std::string method_at(const Place& place) const;

  /// The flags of the rule and its lattice, by name. With a Place they decide the true values.
  std::map<std::string, std::string> model;
  core::Rule rule;
  unsigned dimension;
  bool periodic;
  std::string method;
  Accuracy accuracy;
  std::vector<Place> places;  ///< in the order of the rows
  std::string printed;        ///< the name of the table
};

}  // namespace eastsim::activity
