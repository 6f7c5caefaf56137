#include "plan/idle_flags.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/registry.hpp"

namespace eastsim {
namespace {

/// Names the points of which no stage has a method that `uses` the flag, as in "eps=0.3 and 2
/// more".
std::string points_without(const std::vector<Point>& points,
                           const std::function<bool(const Method&)>& uses) {
  const auto lacks = [&](const Point& point) {
    return std::ranges::none_of(point.setup.methods(), uses);
  };
  const auto count = std::ranges::count_if(points, lacks);
  if (count == 0) return {};
  return std::ranges::find_if(points, lacks)->name +
         (count > 1 ? fmt::format(" and {} more", count - 1) : "");
}

}  // namespace

std::vector<std::string> idle_flags(const Request& request, const Plan& plan,
                                    const std::vector<Point>& points) {
  std::vector<std::string> warnings;
  const Settings& given = request.settings;
  const std::string engine =
      given.words.contains("engine") ? lower_case(given.words.at("engine")) : "auto";
  if (engine != "auto" && engine != plan.engine) {
    warnings.push_back(fmt::format("--engine {} has no effect: {} has only the {} engine", engine,
                                   plan.experiment, plan.engine));
  }
  for (const EngineOption& option : engine_options()) {
    const std::string& flag = option.parameter.name;
    if (!has(given, flag)) continue;
    const std::string idle =
        points_without(points, [&](const Method& method) { return method.option(flag) != 0; });
    if (idle.empty()) continue;
    warnings.push_back(
        fmt::format("--{} has no effect at {}, where another engine is faster; to use it there, "
                    "give --engine {}",
                    flag, idle, owner_of(flag).name));
  }
  if (numbers_or_none(given, "no-fold") == std::vector{1.0}) {
    const std::string idle = points_without(points, [&](const Method& method) {
      return engine_named(method.engine).traits.folds && has(plan.settings(), "no-fold");
    });
    if (!idle.empty())
      warnings.push_back(
          fmt::format("--no-fold has no effect at {}, whose engine folds no flickers", idle));
  }
  if (has(given, "max-length") && std::ranges::none_of(points, [](const Point& point) {
        return point.setup.spin_job().is_east_chain();
      }))
    warnings.emplace_back("--max-length has no effect: only the East chain has domains");
  return warnings;
}

}  // namespace eastsim
