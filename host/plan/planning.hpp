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
/// `gpu_only`, the engines are chosen for a GPU. The limits on a run's whole size apply only if it
/// `is_new`.
Plan make_plan(const Request& request, bool gpu_only = false, bool is_new = true);

/// Completes a plan that was read from a file, giving each missing flag its Parameter::absent
/// value. Throws BadInput if make_plan() could not have made the plan.
Plan completed(Plan plan);

std::unique_ptr<Study> study_of(const Plan& plan);

/// The values of the plan's sweep. An experiment that has no sweep gets the single value 0.
std::vector<double> sweep_of(const Plan& plan);

std::vector<Point> points_of(const Plan& plan, std::uint64_t seed);

/// The setup of a request's first point, for checks and benchmarks that need no run folder.
Setup first_setup(const Request& request);

}  // namespace eastsim
