#include "plan/planning.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/interruption.hpp"
#include "base/text.hpp"
#include "engines/choice.hpp"
#include "engines/registry.hpp"
#include "plan/fingerprints.hpp"
#include "plan/limits.hpp"

namespace eastsim {
namespace {

/// Lays out each point and passes it to `visit`, without keeping any.
void for_each_point(const Plan& plan, const std::function<void(Point&)>& visit) {
  const std::unique_ptr<Study> study = study_of(plan);
  const std::size_t sweep_size = sweep_of(plan).size();
  for (std::size_t sweep_index = 0; sweep_index < sweep_size; ++sweep_index) {
    Interruption::poll();
    for (Point& point : study->points(sweep_index)) {
      point.sweep_index = sweep_index;
      point.setup.lay_out();
      visit(point);
    }
  }
}

std::string stage_name(const Point& point, std::size_t stage) {
  return fmt::format("{}/{}", point.name, stage + 1);
}

/// Checks the size before any point is built, because points that are far too large take seconds to
/// build.
void check_size_at_once(const Experiment& experiment, const Plan& plan) {
  const std::unique_ptr<Study> study = study_of(plan);
  SizeOfRun size(plan.settings, experiment.sweep);
  for (std::size_t sweep_index = 0, sweep_size = sweep_of(plan).size(); sweep_index < sweep_size;
       ++sweep_index)
    size.add(study->least_size(sweep_index));
}

}  // namespace

const Experiment& experiment_named(const std::string& name) {
  const auto found = std::ranges::find(experiments(), name, &Experiment::name);
  if (found == experiments().end()) throw BadInput("there is no experiment " + in_quotes(name));
  return *found;
}

std::unique_ptr<Study> study_of(const Plan& plan) {
  Settings settings = plan.settings;
  settings.words["engine"] = plan.engine;
  return experiment_named(plan.experiment).parse(settings);
}

std::vector<double> sweep_of(const Plan& plan) {
  const std::string& sweep = experiment_named(plan.experiment).sweep;
  return sweep.empty() ? std::vector{0.0} : plan.settings.numbers.at(sweep);
}

Plan make_plan(const Request& request, bool gpu_only, bool is_new) {
  const Experiment& experiment = experiment_named(request.experiment);
  Settings settings = validated(experiment.parameters, request.settings);
  check_engine_limits(experiment.name, settings);
  if (const std::optional<double> replicas = traits_of(settings).defaults.replicas;
      replicas && !has(request.settings, "replicas"))
    settings.numbers["replicas"] = {*replicas};
  experiment.complete(settings);
  if (!experiment.sweep.empty())
    check_sweep(experiment.sweep, settings.numbers.at(experiment.sweep));
  Plan plan{experiment.name,
            {},
            {{request.seed, count(settings, "replicas")}},
            settings.words.at("engine")};
  for (const EngineOption& option : engine_options()) {
    const std::string& flag = option.parameter.name;
    if (has(settings, flag)) plan.options[flag] = count(settings, flag);
    settings.numbers.erase(flag);
  }
  std::string time_flag = "t-max";
  for (const char* flag : {"times", "nu-max", "stage-durations", "rates"}) {
    if (has(settings, flag)) time_flag = flag;
  }
  settings.numbers.erase("replicas");
  settings.words.erase("engine");
  plan.settings = std::move(settings);
  plan.given = given_values(request.settings);
  if (is_new) check_size_at_once(experiment, plan);
  SizeOfRun size(plan.settings, experiment.sweep);
  for_each_point(plan, [&](const Point& point) {
    if (is_new) size.add({point.setup.samples(), point.setup.counted_tallies()});
    check_replica_size(point.setup, plan.settings);
    const EngineRequest requested{plan.engine, plan.options, gpu_only, time_flag};
    const std::vector<Stage>& stages = point.setup.stages;
    if (stages.empty()) plan.methods[point.name] = choose_method(point.setup, requested);
    for (std::size_t i = 0; i < stages.size(); ++i) {
      plan.methods[stage_name(point, i)] = choose_method(point.setup.during(stages[i]), requested);
    }
  });
  return plan;
}

Plan completed(Plan plan) {
  if (plan.replicas.empty()) throw BadInput("it lacks its seed");
  Request request{plan.experiment,
                  with_absent_values(experiment_named(plan.experiment).parameters, plan.settings)};
  request.settings.words["engine"] = plan.engine;
  Plan whole = make_plan(request, false, false);
  whole.replicas = plan.replicas;
  whole.fewer = plan.fewer;
  whole.options = plan.options;
  whole.given = plan.given;
  for (auto& [point, method] : whole.methods) {
    const auto stored = plan.methods.find(plan.methods.contains(point) ? point : kEveryPoint);
    if (stored == plan.methods.end()) throw BadInput("it names no engine for " + point);
    method = stored->second;
    for (const EngineOption& option : engine_named(method.engine).options)
      option.parameter.check({1.0 * method.option(option.parameter.name)});
  }
  return whole;
}

std::vector<Point> points_of(const Plan& plan, std::uint64_t seed) {
  std::vector<Point> points;
  const Fingerprints fingerprints(experiment_named(plan.experiment), plan.settings, seed);
  const auto method_of = [&](const std::string& name) {
    Method method = plan.methods.at(name);
    method.state = engine_named(method.engine).state;
    return method;
  };
  for_each_point(plan, [&](Point& point) {
    std::visit([&](auto& job) { job.key = core::point_key(seed, point.value, point.label); },
               point.setup.job);
    std::vector<Stage>& stages = point.setup.stages;
    for (std::size_t i = 0; i < stages.size(); ++i)
      stages[i].method = method_of(stage_name(point, i));
    if (stages.empty()) point.setup.method = method_of(point.name);
    point.setup.fingerprint = fingerprints.of(point);
    points.push_back(std::move(point));
  });
  return points;
}

Setup first_setup(const Request& request) {
  return points_of(make_plan(request), request.seed).front().setup;
}

}  // namespace eastsim
