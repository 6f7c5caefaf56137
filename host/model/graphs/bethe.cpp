#include "model/graphs/bethe.hpp"

#include <algorithm>
#include <cmath>

namespace eastsim {

double binomial_tail(std::uint32_t trials, std::uint32_t fewest, double chance) {
  if (chance >= 1) return fewest <= trials ? 1 : 0;
  double below = 0;
  double term = std::pow(1 - chance, trials);
  for (std::uint32_t count = 0; count < fewest && count <= trials; ++count) {
    below += term;
    term *= chance / (1 - chance) * (trials - count) / (count + 1);
  }
  return std::max(0.0, 1 - below);
}

double blocked_share_of_tree(std::uint32_t degree, std::uint32_t threshold, double density) {
  // Near the transition the iteration slows down, and this many steps leave an error of 1e-5.
  constexpr int kMostSteps = 200'000;
  // This is the chance that a site can be turned up with no help from one given neighbour. It rises
  // to the least fixed point of the recursion (Chalupa, Leath and Reich, 1979).
  double free = density;
  for (int step = 0; step < kMostSteps; ++step) {
    const double next = density + (1 - density) * binomial_tail(degree - 1, threshold, free);
    if (next <= free) break;
    free = next;
  }
  // An up-spin helps its own neighbours to turn up, and a blocked down-spin does not.
  const double helped = density + (1 - density) * binomial_tail(degree - 1, threshold - 1, free);
  return 1 - density * binomial_tail(degree, threshold, helped) -
         (1 - density) * binomial_tail(degree, threshold, free);
}

}  // namespace eastsim
