// From a request to a plan and its points.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "eastsim/eastsim.hpp"
#include "plan/experiment.hpp"
#include "plan/plan.hpp"

namespace eastsim {

const Experiment& experiment_named(const std::string& name);

/// Validates a request, fills in its defaults and chooses its engines, or throws BadInput. With
/// `gpu_only`, the engines are chosen for a GPU.
Plan make_plan(const Request& request, bool gpu_only = false);

/// Completes a plan that was read from a file, giving each missing flag its Parameter::absent
/// value. Throws BadInput if make_plan() could not have made the plan, apart from the limits on a
/// run's whole size.
Plan completed(Plan plan);

std::unique_ptr<Study> study_of(const Plan& plan, const Settings& combination);

/// The values of one combination's sweep, such as those of --eps. An experiment that has no sweep
/// gets the single value 0.
std::vector<double> sweep_of(const Plan& plan, const Settings& combination);
/// The values that any combination has, each once.
std::vector<double> sweep_of(const Plan& plan);
/// Throws BadInput if a plan that has grown has too many points.
void check_points(const Plan& plan);

std::vector<Point> points_of(const Plan& plan, std::uint64_t seed);

/// The setup of a request's first point, for checks and benchmarks that need no run folder.
Setup first_setup(const Request& request);

}  // namespace eastsim
