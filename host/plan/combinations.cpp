#include "plan/combinations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "plan/limits.hpp"

namespace eastsim {
namespace {

constexpr double kMostSweptPoints = 1e4;

/// Takes the lists of --sweep out of the settings. They are returned checked and sorted, by flag.
std::map<std::string, std::vector<double>> take_swept_lists(const Parameters& parameters,
                                                            Settings& settings) {
  std::map<std::string, std::vector<double>> lists;
  for (auto& [key, values] : std::exchange(settings.numbers, {})) {
    const bool is_swept = key.starts_with(kSweepPrefix);
    (is_swept ? lists[key.substr(kSweepPrefix.size())] : settings.numbers[key]) = std::move(values);
  }
  for (auto& [flag, values] : lists) {
    const Parameter list = swept_parameter(parameters, flag);
    if (has(settings, flag))
      throw BadInput(fmt::format("give --{0} or --sweep {0}=LIST, not both", flag));
    values = validated({list}, {{{list.name, values}}}).numbers.at(list.name);
    std::ranges::sort(values);
    check_distinct(list.name, values);
  }
  return lists;
}

}  // namespace

Combinations combinations_of(const Experiment& experiment, Settings settings) {
  const auto lists = take_swept_lists(experiment.parameters, settings);
  if (lists.empty()) return {{}, {std::move(settings)}};

  if (lists.contains("dimension") && has(settings, "rule")) {
    throw BadInput(
        "--sweep dimension cannot go with --rule, because further axes would only add copies that "
        "do not interact");
  }

  auto points = static_cast<double>(
      std::max({std::size_t{1}, numbers_or_none(settings, experiment.sweep).size(),
                numbers_or_none(settings, "temperature").size()}));
  for (const auto& entry : lists) points *= static_cast<double>(entry.second.size());
  check_swept_points(points);

  settings.numbers["independent"] = {1};
  Combinations combinations{{}, {std::move(settings)}};
  for (const std::string& flag : sweep_parameter(experiment.parameters).words) {
    if (!lists.contains(flag)) continue;
    combinations.swept.push_back(flag);
    for (Settings& partial : std::exchange(combinations.all, {})) {
      for (const double value : lists.at(flag)) {
        partial.numbers[flag] = {value};
        combinations.all.push_back(partial);
      }
    }
  }
  return combinations;
}

void check_swept_points(double points) {
  if (points <= kMostSweptPoints) return;
  throw BadInput(fmt::format(
      "--sweep makes {} points, and a run takes at most {}; take fewer values, or several folders",
      number_text(points), number_text(kMostSweptPoints)));
}

std::vector<double> swept_values(const Plan& plan, const Settings& combination) {
  std::vector<double> values;
  values.reserve(plan.swept.size());
  for (const std::string& flag : plan.swept) values.push_back(number(combination, flag));
  return values;
}

std::vector<std::string> swept_columns(const Plan& plan) {
  std::vector<std::string> columns = plan.swept;
  for (std::string& column : columns) column = as_identifier(column);
  return columns;
}

std::string combination_name(const Plan& plan, const Settings& combination) {
  std::string name;
  for (const std::string& flag : plan.swept) {
    name += fmt::format("{}{}={}", name.empty() ? "" : ",", as_identifier(flag),
                        number_text(number(combination, flag)));
  }
  return name;
}

const Settings* same_combination(const Plan& plan, const Settings& other) {
  const auto values_of = [&](const Settings& settings) { return swept_values(plan, settings); };
  const auto found = std::ranges::lower_bound(plan.combinations, values_of(other), {}, values_of);
  const bool is_same = found != plan.combinations.end() && values_of(*found) == values_of(other);
  return is_same ? &*found : nullptr;
}

}  // namespace eastsim
