#include "experiment/planning.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/files.hpp"
#include "base/interruption.hpp"
#include "base/text.hpp"
#include "engine/choice.hpp"
#include "engine/engines.hpp"

namespace eastsim {
namespace {

constexpr std::size_t kLongestSweep = 1000;
constexpr std::size_t kMostTallies = 1 << 22;
constexpr std::size_t kMostSavedWords = 1 << 26;
constexpr double kMostSamplesInAll = 1e7;
constexpr double kMostTalliesInAll = 1e8;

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
  const std::unique_ptr<Study> study = experiment_named(plan.experiment).parse(plan.settings);
  const std::size_t places = sweep_of(plan).size();
  for (std::size_t place = 0; place < places; ++place) {
    Interruption::poll();
    for (Point& point : study->points(place)) {
      point.place = place;
      point.setup.lay_out();
      visit(point);
    }
  }
}

std::string stage_name(const Point& point, std::size_t stage) {
  return fmt::format("{}/{}", point.name, stage + 1);
}

void check_replica_size(const Setup& setup) {
  if (setup.tallies_of(Role::spins) > kMostSavedWords) {
    throw BadInput(
        "--save-spins would keep more than 512 MB of each replica; take fewer sample times or "
        "--sites");
  }
  if (setup.counted_tallies() <= kMostTallies) return;
  throw BadInput(fmt::format(
      "a replica would keep {} tallies, and the limit is {}; take fewer sample times, or a "
      "smaller --max-length, --max-distance or --window",
      setup.counted_tallies(), kMostTallies));
}

void check_size(const Plan& plan) {
  double samples = 0;
  double tallies = 0;
  for_each_point(plan, [&](const Point& point) {
    samples += static_cast<double>(point.setup.samples());
    tallies += static_cast<double>(point.setup.counted_tallies());
    if (samples <= kMostSamplesInAll && tallies <= kMostTalliesInAll) return;
    throw BadInput(fmt::format(
        "the tables would be too large: over all points, a run takes at most {:g} samples and {:g} "
        "tallies; take fewer values of --{}, fewer --times, or a smaller --max-length, --window or "
        "list of --distances",
        kMostSamplesInAll, kMostTalliesInAll, experiment_named(plan.experiment).sweep));
  });
}

/// All that defines a point's replicas, as two checksums. A setting at its value when absent is
/// left out, so that a later release with more flags finds the same.
class Fingerprints {
 public:
  Fingerprints(const Plan& plan, std::uint64_t seed) : plan_(plan) {
    const Experiment& experiment = experiment_named(plan.experiment);
    const Settings absent = with_absent_values(experiment.parameters, {});
    std::map<std::string, std::string> common{{"", plan.experiment + ' ' + std::to_string(seed)}};
    for (const Parameter& parameter : experiment.parameters) {
      if (!has(plan.settings, parameter.name) || parameter.name == experiment.sweep) continue;
      if (parameter.absent &&
          setting_text(plan.settings, parameter) == setting_text(absent, parameter))
        continue;
      if (parameter.per_point) {
        per_point_.insert(parameter.name);
      } else {
        common[parameter.name] = setting_text(plan.settings, parameter);
      }
    }
    for (const auto& [name, value] : common) common_ += name + '=' + digest(value) + ' ';
  }

  [[nodiscard]] std::string of(const Point& point) const {
    std::string text = common_ + point.name;
    for (const Method& method : point.setup.methods())
      text += fmt::format(" {} {} {}", method.engine, method.version, method.zone_states);
    for (const std::string& name : per_point_)
      text += ' ' + number_text(plan_.settings.numbers.at(name)[point.place]);
    return digest(text);
  }

 private:
  const Plan& plan_;
  std::string common_;
  std::set<std::string> per_point_;
};

}  // namespace

const Experiment& experiment_named(const std::string& name) {
  const auto found = std::ranges::find(experiments(), name, &Experiment::name);
  if (found == experiments().end()) throw BadInput("there is no experiment " + in_quotes(name));
  return *found;
}

std::vector<double> sweep_of(const Plan& plan) {
  const std::string& sweep = experiment_named(plan.experiment).sweep;
  return sweep.empty() ? std::vector{0.0} : plan.settings.numbers.at(sweep);
}

Plan make_plan(const Request& request, bool gpu_only, bool is_new) {
  const Experiment& experiment = experiment_named(request.experiment);
  Settings settings = validated(experiment.parameters, request.settings);
  experiment.complete(settings);
  if (!experiment.sweep.empty())
    check_sweep(experiment.sweep, settings.numbers.at(experiment.sweep));
  Plan plan{experiment.name,
            {},
            {{request.seed, count(settings, "replicas")}},
            settings.words.at("engine")};
  if (has(settings, "zone-states")) plan.zone_states = count(settings, "zone-states");
  std::string time_flag = "t-max";
  for (const char* flag : {"times", "nu-max", "stage-durations", "rates"}) {
    if (has(settings, flag)) time_flag = flag;
  }
  settings.numbers.erase("zone-states");
  settings.numbers.erase("replicas");
  settings.words.erase("engine");
  plan.settings = std::move(settings);
  if (is_new) check_size(plan);
  for_each_point(plan, [&](const Point& point) {
    check_replica_size(point.setup);
    const EngineWish wish{plan.engine, plan.zone_states, gpu_only, time_flag};
    const std::vector<Stage>& stages = point.setup.stages;
    if (stages.empty()) plan.methods[point.name] = choose_method(point.setup, wish);
    for (std::size_t i = 0; i < stages.size(); ++i) {
      plan.methods[stage_name(point, i)] = choose_method(point.setup.during(stages[i]), wish);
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
  const Fingerprints fingerprints(plan, seed);
  for_each_point(plan, [&](Point& point) {
    std::visit([&](auto& job) { job.key = core::point_key(seed, point.value, point.label); },
               point.setup.job);
    std::vector<Stage>& stages = point.setup.stages;
    for (std::size_t i = 0; i < stages.size(); ++i)
      stages[i].method = plan.methods.at(stage_name(point, i));
    if (stages.empty()) point.setup.method = plan.methods.at(point.name);
    point.setup.fingerprint = fingerprints.of(point);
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
  const std::vector<double> values = sweep_of(first);
  const std::optional<Settings> shared =
      experiment.sweep.empty() ? second.settings : restricted(second.settings, experiment, values);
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
