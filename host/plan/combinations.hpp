// The combinations of values that --sweep asks for, and the names by which they are told apart.
#pragma once

#include "plan/experiment.hpp"

namespace eastsim {

struct Combinations {
  std::vector<std::string> swept;
  std::vector<Settings> all;  ///< Each is a request's settings as if it had no --sweep.
};

/// Expands the --sweep of a request, if it has one. Throws BadInput.
Combinations combinations_of(const Experiment& experiment, Settings settings);

/// Throws BadInput if a run with --sweep has too many points.
void check_swept_points(double points);

/// The values of a plan's swept flags in one of its combinations.
std::vector<double> swept_values(const Plan& plan, const Settings& combination);

/// The columns of the swept flags in a table, such as right_weight.
std::vector<std::string> swept_columns(const Plan& plan);

/// A text such as "softness=0.001,sites=64". It is empty without --sweep.
std::string combination_name(const Plan& plan, const Settings& combination);

/// The plan's combination with the same values of the swept flags, or null if there is none.
const Settings* same_combination(const Plan& plan, const Settings& other);

}  // namespace eastsim
