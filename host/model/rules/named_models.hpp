// The rules that have a name, and those of the East and FA family that a condition can spell.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "eastsim/core/model/facilitation_rule.hpp"

namespace eastsim {

/// A word of --model that stands for a whole rule. All of them are on the square lattice.
struct NamedModel {
  std::string_view word, title, rule;
};

inline constexpr std::uint32_t kDimensionOfNamedModels = 2;

inline constexpr std::array<NamedModel, 4> kNamedModels{
    {{"north-east", "North-East", "W and S"},
     {"fa2", "FA-2f", "2 of (W, E, S, N)"},
     {"duarte", "Duarte", "2 of (N, S, W)"},
     {"spiral", "Spiral", "(N and NE or S and SW) and (E and SE or W and NW)"}}};

/// These two return null if there is no such model.
const NamedModel* model_named(std::string_view word);
const NamedModel* model_with(const core::Condition& condition, std::uint32_t dimension);

/// The rule of the East and FA family whose f is 1 while the condition holds, if there is one.
std::optional<core::Rule> family_rule_for(const core::Condition& condition,
                                          std::uint32_t dimension);

}  // namespace eastsim
