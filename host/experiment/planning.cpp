#include "experiment/planning.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/files.hpp"
#include "base/text.hpp"
#include "engine/choice.hpp"
#include "engine/engines.hpp"

namespace eastsim {
namespace {

constexpr std::size_t kLongestSweep = 1000;
constexpr std::size_t kMostTallies = 1 << 22;

void check_sweep(const std::string& name, std::vector<double> values) {
  if (values.size() > kLongestSweep) {
    throw BadInput(
        fmt::format("--{} takes at most {} values; got {}", name, kLongestSweep, values.size()));
  }
  std::ranges::sort(values);
  const auto twice = std::ranges::adjacent_find(values);
  if (twice != values.end()) {
    throw BadInput(fmt::format("--{} takes each value once; got {} twice", name, *twice));
  }
}

std::string setting_text(const Settings& settings, const Parameter& parameter) {
  if (parameter.kind == Kind::toggle) return has(settings, parameter.name) ? "true" : "false";
  if (!has(settings, parameter.name)) return "none";
  if (parameter.kind == Kind::spins) {
    const std::string& spins = settings.words.at(parameter.name);
    return fmt::format("{} spins with CRC {:08x}", spins.size(), checksum(spins));
  }
  if (parameter.kind == Kind::choice) return settings.words.at(parameter.name);
  return list_text(settings.numbers.at(parameter.name));
}

/// The settings with the sweep, and what goes with each of its values, cut down to `values`.
std::optional<Settings> restricted(Settings settings, const Experiment& experiment,
                                   const std::vector<double>& values) {
  const std::vector<double> all = settings.numbers.at(experiment.sweep);
  for (const Parameter& parameter : experiment.parameters) {
    if (parameter.name != experiment.sweep &&
        !(parameter.per_point && has(settings, parameter.name)))
      continue;
    std::vector<double>& list = settings.numbers.at(parameter.name);
    std::vector<double> kept;
    for (const double value : values) {
      const auto found = std::ranges::find(all, value);
      if (found == all.end()) return std::nullopt;
      kept.push_back(list.at(static_cast<std::size_t>(found - all.begin())));
    }
    list = kept;
  }
  return settings;
}

/// Shows each point, laid out, and keeps none.
void for_each_point(const Plan& plan, const std::function<void(Point&)>& visit) {
  const Experiment& experiment = experiment_named(plan.experiment);
  const std::unique_ptr<Study> study = experiment.parse(plan.settings);
  for (std::size_t place = 0; place < plan.settings.numbers.at(experiment.sweep).size(); ++place) {
    for (Point& point : study->points(place)) {
      point.place = place;
      point.setup.lay_out();
      visit(point);
    }
  }
}

}  // namespace

const Experiment& experiment_named(const std::string& name) {
  const auto found = std::ranges::find(experiments(), name, &Experiment::name);
  if (found == experiments().end()) throw BadInput("there is no experiment " + in_quotes(name));
  return *found;
}

Plan make_plan(const Request& request, bool gpu_only) {
  const Experiment& experiment = experiment_named(request.experiment);
  Settings settings = validated(experiment.parameters, request.settings);
  experiment.complete(settings);
  check_sweep(experiment.sweep, settings.numbers.at(experiment.sweep));
  Plan plan{experiment.name,
            {},
            {{request.seed, count(settings, "replicas")}},
            settings.words.at("engine")};
  if (has(settings, "zone-states")) plan.zone_states = count(settings, "zone-states");
  const char* time_flag = has(settings, "times")    ? "times"
                          : has(settings, "nu-max") ? "nu-max"
                                                    : "t-max";
  settings.numbers.erase("zone-states");
  settings.numbers.erase("replicas");
  settings.words.erase("engine");
  plan.settings = std::move(settings);
  for_each_point(plan, [&](const Point& point) {
    plan.methods[point.name] =
        choose_method(point.setup, {plan.engine, plan.zone_states, gpu_only, time_flag});
    if (point.setup.tally_size() <= kMostTallies) return;
    throw BadInput(fmt::format(
        "a replica would keep {} tallies, and the limit is {}; take fewer sample times, or a "
        "smaller --max-length or --window",
        point.setup.tally_size(), kMostTallies));
  });
  return plan;
}

Plan completed(Plan plan) {
  if (plan.replicas.empty()) throw BadInput("it lacks its seed");
  Request request{plan.experiment,
                  with_absent_values(experiment_named(plan.experiment).parameters, plan.settings)};
  request.settings.words["engine"] = plan.engine;
  Plan whole = make_plan(request);
  whole.replicas = plan.replicas;
  whole.zone_states = plan.zone_states;
  for (auto& [point, method] : whole.methods) {
    const auto stored = plan.methods.find(plan.methods.contains(point) ? point : kEveryPoint);
    if (stored == plan.methods.end()) throw BadInput("it names no engine for " + point);
    method = stored->second;
    if (engine_named(method.engine).name == "zones")
      zone_states_parameter().check({1.0 * method.zone_states});
  }
  return whole;
}

std::vector<Point> points_of(const Plan& plan, std::uint64_t seed) {
  std::vector<Point> points;
  for_each_point(plan, [&](Point& point) {
    std::visit([&](auto& job) { job.key = core::point_key(seed, point.value, point.label); },
               point.setup.job);
    point.setup.method = plan.methods.at(point.name);
    points.push_back(std::move(point));
  });
  return points;
}

Plan plan_to_continue(const Plan& stored, Request request, bool gpu_only) {
  Plan plan = make_plan(request, gpu_only);
  if (plan.experiment != stored.experiment) return plan;
  const bool names_engine = plan.engine != "auto";
  const bool names_states = plan.zone_states != 0;
  if (!names_engine && !names_states) request.settings.words["engine"] = stored.engine;
  if (!names_states && stored.zone_states != 0 && (!names_engine || plan.engine == "zones")) {
    request.settings.numbers["zone-states"] = {1.0 * stored.zone_states};
  }
  plan = make_plan(request, gpu_only);
  for (auto& [point, method] : plan.methods) {
    const auto begun = stored.methods.find(point);
    if (begun == stored.methods.end()) continue;
    const Method& old = begun->second;
    if (!names_engine) method.engine = old.engine;
    if (!names_states || method.engine != "zones") method.zone_states = old.zone_states;
    method.version = engine_named(method.engine).version;
  }
  return plan;
}

std::optional<Difference> difference(const Plan& first, const Plan& second) {
  if (first.experiment != second.experiment) {
    return Difference{"the command", first.experiment, second.experiment};
  }
  for (const auto& [point, method] : first.methods) {
    const auto other = second.methods.find(point);
    if (other == second.methods.end()) continue;
    if (method.engine != other->second.engine) {
      return Difference{"--engine", method.engine, other->second.engine};
    }
    if (method.zone_states != other->second.zone_states) {
      return Difference{"--zone-states", std::to_string(method.zone_states),
                        std::to_string(other->second.zone_states)};
    }
    if (method.version != other->second.version) {
      return Difference{"the engine version", std::to_string(method.version),
                        std::to_string(other->second.version)};
    }
  }
  const Experiment& experiment = experiment_named(first.experiment);
  const std::vector<double>& values = first.settings.numbers.at(experiment.sweep);
  const std::optional<Settings> shared = restricted(second.settings, experiment, values);
  if (!shared) {
    return Difference{"--" + experiment.sweep, list_text(values),
                      list_text(second.settings.numbers.at(experiment.sweep))};
  }
  for (const Parameter& parameter : experiment.parameters) {
    Difference texts{"--" + parameter.name, setting_text(first.settings, parameter),
                     setting_text(*shared, parameter)};
    if (texts.first != texts.second) return texts;
  }
  return std::nullopt;
}

}  // namespace eastsim
