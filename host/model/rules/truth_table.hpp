// Boolean functions of the spins at a few offsets, and the conditions that are made from them.
#pragma once

#include <bitset>
#include <span>
#include <vector>

#include "eastsim/core/model/condition.hpp"

namespace eastsim {

/// One bit for each pattern of twelve spins. A function of fewer spins ignores the others.
using TruthTable = std::bitset<1U << core::kMostOffsets>;

/// The function "spin k is up".
const TruthTable& spin_is_up(std::size_t k);

/// The function "at least this many of the terms hold".
TruthTable at_least(std::size_t count, std::span<const TruthTable> terms);

/// The function that is left if spin k is fixed.
TruthTable with_spin(const TruthTable& function, std::size_t k, bool is_up);

/// Makes the one Condition that all spellings of a function have in common. Spin k of the function
/// is at offsets[k]. Offsets that make no difference are dropped, and the others are sorted.
core::Condition condition_of(const TruthTable& function, std::span<const core::Offset> offsets);

TruthTable function_of(const core::Condition& condition);

/// Compares two results of condition_of().
bool is_same_condition(const core::Condition& first, const core::Condition& second);

/// The chance that a condition holds, among independent spins of this density.
double chance_to_hold(const core::Condition& condition, double density);

}  // namespace eastsim
