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

/// Throws BadInput. With `gpu_only`, the engines are chosen for a GPU. Only a new request has to
/// keep to the limits on its whole size.
Plan make_plan(const Request& request, bool gpu_only = false, bool is_new = true);

/// A plan from a file, with each parameter that it lacks at its value when absent. Throws BadInput
/// if make_plan() could not have made it.
Plan completed(Plan plan);

std::unique_ptr<Study> study_of(const Plan& plan);

/// The values of its sweep. An experiment without one has a single place.
std::vector<double> sweep_of(const Plan& plan);

std::vector<Point> points_of(const Plan& plan, std::uint64_t seed);

/// Of a request's first point, for checks and benchmarks that need no run folder.
Setup first_setup(const Request& request);

}  // namespace eastsim
