#include "model/rules/truth_table.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <tuple>

namespace eastsim {
namespace {

/// Nearer sites come first. The canonical text of a rule follows this order, so it cannot change.
auto rank_of(const core::Offset& offset) {
  const auto [x, y, z] = offset;
  return std::tuple(x * x + y * y + z * z, -z, -y, -x);
}

}  // namespace

const TruthTable& spin_is_up(std::size_t k) {
  static const auto all = [] {
    std::array<TruthTable, core::kMostOffsets> functions;
    for (std::size_t spin = 0; spin < functions.size(); ++spin) {
      for (std::size_t pattern = 0; pattern < functions[spin].size(); ++pattern)
        functions[spin][pattern] = (pattern >> spin & 1) != 0;
    }
    return functions;
  }();
  return all.at(k);
}

TruthTable at_least(std::size_t count, std::span<const TruthTable> terms) {
  // Element n says whether at least n of the terms so far hold.
  std::vector<TruthTable> reached(count + 1);
  reached[0].set();
  for (const TruthTable& term : terms) {
    for (std::size_t n = count; n > 0; --n) reached[n] |= reached[n - 1] & term;
  }
  return reached[count];
}

TruthTable with_spin(const TruthTable& function, std::size_t k, bool is_up) {
  const std::size_t distance = std::size_t{1} << k;
  const TruthTable half = function & (is_up ? spin_is_up(k) : ~spin_is_up(k));
  return half | (is_up ? half >> distance : half << distance);
}

core::Condition condition_of(const TruthTable& function, std::span<const core::Offset> offsets) {
  core::Condition condition{};
  condition.is_monotone = true;
  std::vector<std::size_t> kept;
  for (std::size_t k = 0; k < offsets.size(); ++k) {
    const TruthTable if_down = with_spin(function, k, false);
    const TruthTable if_up = with_spin(function, k, true);
    if (if_down != if_up) kept.push_back(k);
    if ((if_down & ~if_up).any()) condition.is_monotone = false;
  }
  std::ranges::sort(kept, {}, [&](std::size_t k) { return rank_of(offsets[k]); });
  for (const std::size_t k : kept) condition.offsets.at(condition.count++) = offsets[k];
  for (std::uint32_t pattern = 0; pattern < condition.patterns(); ++pattern) {
    std::size_t original = 0;
    for (std::size_t i = 0; i < kept.size(); ++i) original |= (pattern >> i & 1U) << kept[i];
    if (function[original]) core::set_bit(condition.table.data(), pattern);
  }
  return condition;
}

TruthTable function_of(const core::Condition& condition) {
  TruthTable function;
  for (std::uint32_t pattern = 0; pattern < function.size(); ++pattern)
    function[pattern] = condition.holds(pattern % condition.patterns());
  return function;
}

bool is_same_condition(const core::Condition& first, const core::Condition& second) {
  return first.offsets == second.offsets && first.table == second.table;
}

double chance_to_hold(const core::Condition& condition, double density) {
  std::array<double, core::kMostOffsets + 1> patterns_with{};
  for (std::uint32_t pattern = 0; pattern < condition.patterns(); ++pattern)
    patterns_with.at(std::popcount(pattern)) += condition.holds(pattern) ? 1 : 0;
  double chance = 0;
  for (std::uint32_t up = 0; up <= condition.count; ++up)
    chance +=
        patterns_with.at(up) * std::pow(density, up) * std::pow(1 - density, condition.count - up);
  return chance;
}

}  // namespace eastsim
