#include "model/rules/named_models.hpp"

#include <algorithm>

#include "model/rules/parser.hpp"
#include "model/rules/truth_table.hpp"

namespace eastsim {

const NamedModel* model_named(std::string_view word) {
  const auto* found = std::ranges::find(kNamedModels, word, &NamedModel::word);
  return found != kNamedModels.end() ? found : nullptr;
}

const NamedModel* model_with(const core::Condition& condition, std::uint32_t dimension) {
  static const auto conditions = [] {
    std::array<core::Condition, kNamedModels.size()> all{};
    std::ranges::transform(kNamedModels, all.begin(), [](const NamedModel& model) {
      return parse_rule(model.rule, kDimensionOfNamedModels);
    });
    return all;
  }();
  for (std::size_t i = 0; i < conditions.size() && dimension == kDimensionOfNamedModels; ++i) {
    if (is_same_condition(condition, conditions.at(i))) return &kNamedModels.at(i);
  }
  return nullptr;
}

std::optional<core::Rule> family_rule_for(const core::Condition& condition,
                                          std::uint32_t dimension) {
  std::vector<core::Offset> offsets;
  std::vector<TruthTable> spins;
  // The neighbours behind come first, for the directed rules, and then those ahead are added.
  for (const int step : {-1, 1}) {
    for (std::uint32_t axis = 0; axis < dimension; ++axis) {
      spins.push_back(spin_is_up(offsets.size()));
      offsets.emplace_back().at(axis) = static_cast<std::int8_t>(step);
    }
    for (std::uint32_t threshold = 1; threshold <= spins.size(); ++threshold) {
      if (!is_same_condition(condition, condition_of(at_least(threshold, spins), offsets)))
        continue;
      // With one neighbour, the largest contribution is the sum, which is the default.
      return core::Rule{step > 0 ? 1.0 : 0.0, 0, spins.size() > 1, threshold};
    }
  }
  return std::nullopt;
}

}  // namespace eastsim
