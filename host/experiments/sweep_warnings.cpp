#include "experiments/sweep_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/model_names.hpp"
#include "plan/combinations.hpp"
#include "plan/terms.hpp"

namespace eastsim {

SweepWarnings::SweepWarnings(const Plan& plan) : plan_(plan) {}

void SweepWarnings::add(std::size_t combination, std::optional<double> value,
                        const std::vector<std::string>& texts) {
  for (const std::string& text : texts) {
    const auto [place, is_new] = places_.try_emplace(text, warnings_.size());
    if (is_new) warnings_.push_back({text});
    std::vector<double>& values = warnings_[place->second].values[combination];
    if (value && std::ranges::count(values, *value) == 0) values.push_back(*value);
  }
}

std::string SweepWarnings::values_text(std::vector<double> values) const {
  constexpr std::size_t kMostNamed = 8;
  const std::string& sweep = experiment_named(plan_.experiment).sweep;
  if (sweep.empty() || values.empty()) return {};
  const std::size_t more = values.size() - std::min(values.size(), kMostNamed);
  values.resize(values.size() - more);
  return fmt::format("at {} = {}{}, ", sweep, list_text(values),
                     more != 0 ? fmt::format(" and {} more", more) : "");
}

std::string SweepWarnings::combinations_text(const std::vector<std::size_t>& combinations) const {
  constexpr std::size_t kMostNamed = 4;
  if (combinations.size() == plan_.combinations.size()) return {};
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(combinations.size(), kMostNamed); ++i)
    names.push_back(combination_name(plan_, plan_.combinations[combinations[i]]));
  if (combinations.size() > kMostNamed)
    names.push_back(counted(combinations.size() - kMostNamed, "other"));
  return "with " + series_text(names, "or") + ", ";
}

std::vector<std::string> SweepWarnings::lines() const {
  const EpsTerms terms = terms_of(plan_);
  std::vector<std::string> all;
  for (const Warning& warning : warnings_) {
    const std::string text = with_advice_for_graph(warning.text, plan_.settings());
    std::map<std::vector<double>, std::vector<std::size_t>> alike;
    for (const auto& [combination, values] : warning.values) alike[values].push_back(combination);
    for (const auto& [values, combinations] : alike)
      all.push_back(terms.reworded(combinations_text(combinations) + values_text(values) + text));
  }
  return all;
}

}  // namespace eastsim
