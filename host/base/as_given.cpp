#include "base/as_given.hpp"

#include <algorithm>
#include <cmath>

#include "base/parameter.hpp"
#include "base/text.hpp"

namespace eastsim {
namespace {

const std::map<std::string, std::vector<std::string>>& columns_of_flags() {
  static const std::map<std::string, std::vector<std::string>> all{
      {"eps", {"eps"}},
      {"stage-eps", {"eps"}},
      {"temperature", {"T"}},
      {"from-temperature", {"T", "T_from"}},
      {"to-temperature", {"T", "T_to"}},
      {"times", {"t"}},
      {"t-min", {"t", "t_start", "t_end"}},
      {"t-max", {"t", "t_start", "t_end"}},
      {"waiting-times", {"tw"}},
      {"stage-durations", {"t_stage"}},
      {"rates", {"rate"}},
      {"ratio", {"ratio"}},
      {"dr", {"dr"}},
      {"dr-max", {"dr"}},
      {"softness", {"softness"}},
      {"right-weight", {"right_weight"}},
      {"eps0", {"eps0"}},
      {"bias", {"s"}},
      {"x", {"x"}}};
  return all;
}

double as_computed(const std::string& flag, double given) {
  const double value = rounded(given, 12);
  return flag == "temperature" ? -1 / std::log(eps_at_temperature(value)) : value;
}

bool shows_exactly(const std::string& flag, double given) {
  return rounded(as_computed(flag, given), 12) == given;
}

}  // namespace

GivenValues given_values(const Settings& settings) {
  GivenValues given;
  for (const auto& [name, values] : settings.numbers) {
    const std::string flag = name.substr(name.starts_with(kSweepPrefix) ? kSweepPrefix.size() : 0);
    if (!columns_of_flags().contains(flag)) continue;
    for (const double value : values) {
      if (flag == "temperature" || !shows_exactly(flag, value)) given[flag].push_back(value);
    }
  }
  return given;
}

AsGiven::AsGiven(const GivenValues& given) {
  for (const auto& [flag, columns] : columns_of_flags()) {
    if (!given.contains(flag)) continue;
    for (const double value : given.at(flag)) {
      const double computed = as_computed(flag, value);
      if (!std::isfinite(computed) || shows_exactly(flag, value)) continue;
      for (const std::string& column : columns) columns_[column][computed] = value;
    }
  }
}

double AsGiven::operator()(const std::string& column, double value) const {
  // The time of a protocol is a sum, which can differ in its last place.
  constexpr double kLastPlaces = 1e-15;
  const auto values = columns_.find(column);
  if (values == columns_.end()) return value;
  const double margin = kLastPlaces * std::abs(value);
  const auto found = values->second.lower_bound(value - margin);
  return found != values->second.end() && found->first <= value + margin ? found->second : value;
}

void AsGiven::restore(Table& table) const {
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    if (!columns_.contains(table.columns[i])) continue;
    for (std::vector<Cell>& row : table.rows) {
      auto& value = std::get<double>(row[i]);
      const double given = (*this)(table.columns[i], value);
      if (given != value) table.in_full.insert(given);
      value = given;
    }
  }
}

}  // namespace eastsim
