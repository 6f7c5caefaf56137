#include "plan/planning.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/interruption.hpp"
#include "base/text.hpp"
#include "engines/choice.hpp"
#include "engines/registry.hpp"
#include "plan/combinations.hpp"
#include "plan/fingerprints.hpp"
#include "plan/limits.hpp"
#include "plan/random_keys.hpp"

namespace eastsim {
namespace {

/// Lays out each point of one combination and passes it to `visit`, without keeping any.
void for_each_point(const Plan& plan, const Settings& combination,
                    const std::function<void(Point&)>& visit) {
  const std::unique_ptr<Study> study = study_of(plan, combination);
  const std::size_t sweep_size = sweep_of(plan, combination).size();
  const std::string name = combination_name(plan, combination);
  for (std::size_t sweep_index = 0; sweep_index < sweep_size; ++sweep_index) {
    Interruption::poll();
    for (Point& point : study->points(sweep_index)) {
      point.sweep_index = sweep_index;
      point.combination = static_cast<std::size_t>(&combination - plan.combinations.data());
      if (!name.empty()) point.name += ',' + name;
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
  SizeOfRun size(plan.settings(), experiment.sweep);
  for (const Settings& combination : plan.combinations) {
    const std::unique_ptr<Study> study = study_of(plan, combination);
    const std::size_t sweep_size = sweep_of(plan, combination).size();
    for (std::size_t sweep_index = 0; sweep_index < sweep_size; ++sweep_index)
      size.add(study->least_size(sweep_index));
  }
}

/// Calls a function. Under --sweep, the BadInput that it throws says which combination is at fault.
void naming_combination(const Plan& plan, const Settings& combination,
                        const std::function<void()>& call) {
  const std::string name = combination_name(plan, combination);
  try {
    call();
  } catch (const BadInput& error) {
    if (name.empty()) throw;
    throw BadInput(fmt::format("with {}, {}", name, error.what()));
  }
}

/// Validates one combination's settings and fills in their defaults. The plan takes those that say
/// how many replicas there are and what runs them.
void complete_combination(const Experiment& experiment, Settings& settings, std::uint64_t seed,
                          Plan& plan) {
  const bool has_replicas = has(settings, "replicas");
  settings = validated(experiment.parameters, std::move(settings));
  check_engine_limits(experiment.name, settings);
  if (const std::optional<double> replicas = traits_of(settings).defaults.replicas;
      replicas && !has_replicas)
    settings.numbers["replicas"] = {*replicas};
  experiment.complete(settings);
  if (!experiment.sweep.empty())
    check_sweep(experiment.sweep, settings.numbers.at(experiment.sweep));

  plan.replicas = {{seed, count(settings, "replicas")}};
  for (const EngineOption& option : engine_options()) {
    const std::string& flag = option.parameter.name;
    if (has(settings, flag)) plan.options[flag] = count(settings, flag);
    settings.numbers.erase(flag);
  }
  settings.numbers.erase("replicas");
}

void choose_methods(const Point& point, const EngineRequest& requested, Plan& plan) {
  const std::vector<Stage>& stages = point.setup.stages;
  if (stages.empty()) plan.methods[point.name] = choose_method(point.setup, requested);
  for (std::size_t i = 0; i < stages.size(); ++i)
    plan.methods[stage_name(point, i)] = choose_method(point.setup.during(stages[i]), requested);
}

Plan plan_of_combinations(const Experiment& experiment, Combinations combinations,
                          std::uint64_t seed, bool gpu_only, bool is_new) {
  Plan plan{experiment.name, std::move(combinations.all), {}, {}};
  plan.swept = std::move(combinations.swept);
  // An experiment may put an engine in the place of auto, and for some combinations only. A sweep
  // keeps auto, so that a combination which is added later gets the engine that it would have
  // alone.
  const auto asked = plan.settings().words.find("engine");
  const bool keeps_auto = !plan.swept.empty() && (asked == plan.settings().words.end() ||
                                                  lower_case(asked->second) == "auto");
  std::vector<std::string> engines;
  for (Settings& settings : plan.combinations) {
    Interruption::poll();
    naming_combination(plan, settings,
                       [&] { complete_combination(experiment, settings, seed, plan); });
    engines.push_back(std::move(settings.words.extract("engine").mapped()));
  }
  plan.engine = keeps_auto ? "auto" : engines.front();
  std::string time_flag = "t-max";
  for (const char* flag : {"times", "nu-max", "stage-durations", "rates"}) {
    if (has(plan.settings(), flag)) time_flag = flag;
  }

  if (is_new) check_size_at_once(experiment, plan);
  SizeOfRun size(plan.settings(), experiment.sweep);
  for (const Settings& settings : plan.combinations) {
    naming_combination(plan, settings, [&] {
      for_each_point(plan, settings, [&](const Point& point) {
        if (is_new) size.add({point.setup.samples(), point.setup.counted_tallies()});
        check_replica_size(point.setup, settings);
        choose_methods(point, {engines[point.combination], plan.options, gpu_only, time_flag},
                       plan);
      });
    });
  }
  return plan;
}

}  // namespace

const Experiment& experiment_named(const std::string& name) {
  const auto found = std::ranges::find(experiments(), name, &Experiment::name);
  if (found == experiments().end()) throw BadInput("there is no experiment " + in_quotes(name));
  return *found;
}

std::unique_ptr<Study> study_of(const Plan& plan, const Settings& combination) {
  Settings settings = combination;
  settings.words["engine"] = plan.engine;
  return experiment_named(plan.experiment).parse(settings);
}

std::vector<double> sweep_of(const Plan& plan, const Settings& combination) {
  const std::string& sweep = experiment_named(plan.experiment).sweep;
  return sweep.empty() ? std::vector{0.0} : combination.numbers.at(sweep);
}

std::vector<double> sweep_of(const Plan& plan) {
  std::vector<double> all;
  std::set<double> seen;
  for (const Settings& combination : plan.combinations) {
    for (const double value : sweep_of(plan, combination)) {
      if (seen.insert(value).second) all.push_back(value);
    }
  }
  return all;
}

void check_points(const Plan& plan) {
  std::size_t points = 0;
  for (const Settings& combination : plan.combinations) {
    const std::vector<double> values = sweep_of(plan, combination);
    check_sweep(experiment_named(plan.experiment).sweep, values);
    points += values.size();
  }
  check_swept_points(static_cast<double>(points));
}

Plan make_plan(const Request& request, bool gpu_only) {
  const Experiment& experiment = experiment_named(request.experiment);
  Plan plan = plan_of_combinations(experiment, combinations_of(experiment, request.settings),
                                   request.seed, gpu_only, true);
  plan.given = given_values(request.settings);
  return plan;
}

Plan completed(Plan plan) {
  if (plan.replicas.empty()) throw BadInput("it lacks its seed");
  const Experiment& experiment = experiment_named(plan.experiment);
  for (Settings& settings : plan.combinations) {
    settings = with_absent_values(experiment.parameters, std::move(settings));
    settings.words["engine"] = plan.engine;
  }
  Plan whole =
      plan_of_combinations(experiment, {plan.swept, std::move(plan.combinations)}, 1, false, false);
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
  const Experiment& experiment = experiment_named(plan.experiment);
  const auto method_of = [&](const std::string& name) {
    Method method = plan.methods.at(name);
    method.state = engine_named(method.engine).state;
    return method;
  };
  for (const Settings& combination : plan.combinations) {
    const Fingerprints fingerprints(experiment, combination, seed);
    const RandomKeys keys(experiment, combination, seed);
    for_each_point(plan, combination, [&](Point& point) {
      std::visit([&](auto& job) { job.key = keys.of(point); }, point.setup.job);
      std::vector<Stage>& stages = point.setup.stages;
      for (std::size_t i = 0; i < stages.size(); ++i)
        stages[i].method = method_of(stage_name(point, i));
      if (stages.empty()) point.setup.method = method_of(point.name);
      point.setup.fingerprint = fingerprints.of(point);
      points.push_back(std::move(point));
    });
  }
  return points;
}

Setup first_setup(const Request& request) {
  return points_of(make_plan(request), request.seed).front().setup;
}

}  // namespace eastsim
