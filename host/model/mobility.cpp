#include "model/mobility.hpp"

#include <algorithm>
#include <bit>

#include "model/graphs/bethe.hpp"
#include "model/rules/truth_table.hpp"

namespace eastsim {

double mean_mobility(const core::Rule& rule, const core::Lattice& lattice, double density) {
  if (rule.has_condition) return rule.softness + chance_to_hold(rule.condition, density);
  if (lattice.is_graph()) {
    const std::uint32_t degree =
        std::max(rule.threshold, (lattice.degree_sum + lattice.sites / 2) / lattice.sites);
    return rule.softness +
           (rule.any ? binomial_tail(degree, rule.threshold, density)
                     : degree * density * binomial_tail(degree - 1, rule.threshold - 1, density));
  }
  const std::uint32_t axes = lattice.dimension;
  double mean = rule.softness;
  for (std::uint32_t spins = 1; spins < 1U << 2 * axes; ++spins) {
    double chance = 1;
    for (std::uint32_t neighbour = 0; neighbour < 2 * axes; ++neighbour)
      chance *= (spins >> neighbour & 1) != 0 ? density : 1 - density;
    const auto ahead = static_cast<std::uint32_t>(std::popcount(spins >> axes));
    mean += chance * rule.from_neighbours(std::popcount(spins) - ahead, ahead);
  }
  return mean;
}

}  // namespace eastsim
