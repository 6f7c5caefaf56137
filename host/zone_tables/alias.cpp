#include "zone_tables/alias.hpp"

#include <numeric>

#include "eastsim/core/zone_tables/tables.hpp"

namespace eastsim::zones {

void append_alias(std::vector<double> weights, std::vector<std::uint64_t>& cells) {
  EASTSIM_EXPECT(weights.size() <= core::kAliasBits + 1);
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  const std::size_t first = cells.size();
  std::vector<std::uint32_t> light;
  std::vector<std::uint32_t> heavy;
  const double scale = total > 0 ? static_cast<double>(weights.size()) / total : 0;
  for (std::uint32_t i = 0; i < weights.size(); ++i) {
    cells.push_back(total > 0 ? i : 0);
    ((weights[i] *= scale) < 1 ? light : heavy).push_back(i);
  }
  while (!light.empty() && !heavy.empty()) {
    const std::uint32_t own = light.back();
    const std::uint32_t alias = heavy.back();
    light.pop_back();
    const auto threshold = static_cast<std::int64_t>(weights[own] * 0x1p48);
    cells[first + own] = static_cast<std::uint64_t>(threshold) << 16 | alias;
    if ((weights[alias] -= 1 - weights[own]) >= 1) continue;
    heavy.pop_back();
    light.push_back(alias);
  }
}

std::vector<double> alias_chances(std::span<const std::uint64_t> cells) {
  std::vector<double> chances(cells.size());
  const double share = 1 / static_cast<double>(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const double own = static_cast<double>(cells[i] >> 16) * 0x1p-48;
    chances[i] += share * own;
    chances[cells[i] & core::kAliasBits] += share * (1 - own);
  }
  return chances;
}

}  // namespace eastsim::zones
