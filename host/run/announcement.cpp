#include "run/announcement.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "engines/registry.hpp"
#include "plan/planning.hpp"
#include "run/schedule/gpu_speed.hpp"

namespace eastsim {
namespace {

/// Returns a text such as " (128 to 512 states)", or nothing.
std::string options_text(const Engine& engine, const std::vector<Method>& methods) {
  std::vector<std::string> parts;
  for (const EngineOption& option : engine.options) {
    std::set<std::uint32_t> values;
    for (const Method& method : methods) values.insert(method.option(option.parameter.name));
    const std::string from = values.size() > 1 ? fmt::format("{} to ", *values.begin()) : "";
    parts.push_back(from + counted(*values.rbegin(), option.unit));
  }
  const std::string caveat =
      engine.traits.is_exact() ? "" : "approximate: " + engine.traits.approximation;
  if (parts.empty()) return caveat.empty() ? "" : " (" + caveat + ")";
  return fmt::format(" ({}{}{})", fmt::join(parts, ", "), caveat.empty() ? "" : "; ", caveat);
}

/// Returns a text such as "lanes engine", or "zones engine (512 states) for eps=0.02; lanes engine
/// for eps=0.3".
std::string engines_text(const std::vector<Point>& points) {
  constexpr std::size_t kMostNamed = 8;
  std::size_t parts = 0;
  for (const Point& point : points) parts += point.setup.methods().size();
  std::string text;
  for (const Engine& engine : engines()) {
    std::vector<std::string> names;
    std::vector<Method> methods;
    for (const Point& point : points) {
      for (const Method& method : point.setup.methods()) {
        if (method.engine != engine.name) continue;
        if (names.empty() || names.back() != point.name) names.push_back(point.name);
        methods.push_back(method);
      }
    }
    if (names.empty()) continue;
    text += engine.name + " engine" + options_text(engine, methods);
    if (methods.size() == parts) return text;
    text += points.front().setup.stages.empty() ? " for " : " for stages of ";
    text += names.size() > kMostNamed ? fmt::format("{} points from {} to {}; ", names.size(),
                                                    names.front(), names.back())
                                      : fmt::format("{}; ", fmt::join(names, " "));
  }
  return text + "all";
}

/// What a request would take on another engine.
struct Shortcut {
  double seconds;
  bool leaves_out_warm_points;
};

/// Returns nothing if the engine cannot run the request.
std::optional<Shortcut> shortcut_on(const Engine& engine, Request request, unsigned threads,
                                    const RunOptions& options) {
  request.settings.words["engine"] = engine.name;
  // A sweep's warm points take no time on any engine.
  std::size_t too_warm = 0;
  for (auto& [flag, values] : request.settings.numbers) {
    if (flag != "eps" && flag != "temperature") continue;
    too_warm += std::erase_if(values, [&, is_eps = flag == "eps"](double value) {
      return (is_eps ? value : eps_at_temperature(value)) > engine.traits.limits.greatest_eps;
    });
  }
  try {
    const Plan plan = make_plan(request);
    const std::vector<Point> points = points_of(plan, request.seed);
    std::vector<MissingReplicas> all;
    all.reserve(points.size());
    for (std::uint32_t point = 0; point < points.size(); ++point)
      all.push_back({point, {0, plan.replicas.at(request.seed)}});
    return Shortcut{forecast(plan, points, all, threads, options).seconds, too_warm != 0};
  } catch (const BadInput&) {
    return std::nullopt;
  }
}

/// A setup, or each of its stages.
std::vector<Setup> parts_of(const Setup& setup) {
  if (setup.stages.empty()) return {setup};
  std::vector<Setup> parts;
  parts.reserve(setup.stages.size());
  for (const Stage& stage : setup.stages) parts.push_back(setup.during(stage));
  return parts;
}

/// The likely time on a GPU of some setups' replicas, all side by side.
double gpu_seconds(const std::vector<Setup>& setups, double replicas, const GpuSpeed& speed) {
  double longest = 0;
  double work = 0;
  for (const Setup& setup : setups) {
    const Cost cost = cost_of(setup);
    longest = std::max(longest, cost.seconds / (speed.of_warp() * cost.gpu_warps));
    work += replicas * cost.seconds;
  }
  return std::max(longest, work / speed.when_full());
}

/// Under --backend cuda, auto passes over an engine that has a substitute. This says what that
/// costs.
std::string substitution_text(const Plan& plan, const std::vector<Point>& points,
                              const Hardware& hardware) {
  if (plan.engine != "auto" || hardware.uses_cpu || hardware.devices.empty()) return {};
  const GpuSpeed speed(hardware.devices.front().multiprocessors);
  const auto replicas = static_cast<double>(plan.replicas.begin()->second);
  for (const Engine& engine : engines()) {
    std::vector<Setup> taken;
    bool is_whole_run = true;
    for (const Point& point : points) {
      for (const Setup& part : parts_of(point.setup)) {
        const bool could_run =
            part.method.engine == engine.gpu_substitute && engine.why_unsupported(part).empty();
        if (could_run) taken.push_back(part);
        is_whole_run = is_whole_run && could_run;
      }
    }
    if (taken.empty()) continue;
    std::vector<Setup> passed_over = taken;
    for (Setup& setup : passed_over) setup.method = {engine.name};
    const double gain =
        gpu_seconds(taken, replicas, speed) / gpu_seconds(passed_over, replicas, speed);
    if (!(gain >= 1.5)) continue;
    return fmt::format(" (--engine {} is likely to be about {:.0f} times as quick{})", engine.name,
                       rounded(gain, 1),
                       is_whole_run ? "" : " where this takes the " + engine.gpu_substitute);
  }
  return {};
}

}  // namespace

std::string heading_of(const Plan& plan, const std::vector<Point>& points, const Hardware& hardware,
                       unsigned ranks) {
  return fmt::format("{}: {} on {}{}{}", plan.experiment, engines_text(points),
                     hardware.description(), substitution_text(plan, points, hardware),
                     ranks > 1 ? fmt::format(", the first of {} ranks", ranks) : "");
}

std::string estimate_text(const Forecast& cost, const Hardware& hardware) {
  const bool are_checkpoints_large = cost.checkpoint_disk > std::max(1e7, cost.disk / 10);
  return fmt::format(
      "about {}, {} of memory and {} on disk{}{}", duration_text(cost.seconds),
      bytes_text(cost.memory), bytes_text(cost.disk),
      are_checkpoints_large
          ? ", with up to " + bytes_text(cost.checkpoint_disk) + " more in checkpoints"
          : "",
      hardware.devices.empty() ? ""
                               : ", on this machine's CPU alone; 'eastsim bench' measures the GPU");
}

std::string shortcut_text(const Request& request, const Forecast& cost, unsigned threads,
                          const RunOptions& options) {
  if (cost.seconds <= kDay || !traits_of(request.settings).is_exact()) return {};
  for (const Engine& engine : engines()) {
    if (engine.traits.is_exact()) continue;
    const std::optional<Shortcut> shortcut = shortcut_on(engine, request, threads, options);
    if (!shortcut || shortcut->seconds > cost.seconds / 2) continue;
    std::string text = fmt::format("; --engine {}, which is approximate, would take about {}",
                                   engine.name, duration_text(shortcut->seconds));
    if (shortcut->leaves_out_warm_points)
      text += fmt::format(" without the points above eps = {}", engine.traits.limits.greatest_eps);
    return text;
  }
  return {};
}

void announce(const std::string& heading, const Hardware& hardware, const Forecast& cost,
              const std::string& shortcut, const RunOptions& options) {
  tell(options.on_note, heading + ", " + estimate_text(cost, hardware));
  if (cost.seconds <= kDay) return;
  tell(options.on_warning,
       "this would run for more than a day: " + estimate_text(cost, hardware) +
           "; Ctrl-C stops it with nothing lost, and --dry-run shows where the time goes" +
           shortcut);
}

}  // namespace eastsim
