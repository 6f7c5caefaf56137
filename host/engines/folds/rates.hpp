// The chances and rates of a hidden site on a torus. docs/algorithms.md derives them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "eastsim/core/jobs/spin_job.hpp"

namespace eastsim::folds {

/// What a hidden site does, for each up-spin behind it. This depends on how many of the sites ahead
/// of it are up.
struct HiddenRates {
  /// While the site is up, it pushes the sites ahead at this rate: an up-spin at the rate 1, and
  /// any other at the rate eps.
  double push;
  double up_chance;  ///< The chance that the site is up, once it has folded.
  double fold;       ///< The rate at which the site folds, while it is known to be down.

  /// The rate at which a folded site is seen to be up.
  [[nodiscard]] double emerge() const { return push * up_chance; }
};

struct FoldRates {
  explicit FoldRates(const core::SpinJob& job)
      : eps(job.rates.up),
        unaided(job.rule.unaided_rate()),
        takes_largest(job.rule.takes_largest()) {
    const std::uint32_t axes = job.lattice.axis_count();
    for (std::uint32_t count = 0; count <= axes; ++count) {
      mobility[count] = job.rule.from_neighbours(count, 0);
      const double push = count + (axes - count) * eps;
      // The chance is the smaller root of (1 - p) eps - p = push p (1 - p).
      const double sum = 1 + eps + push;
      const double chance = 2 * eps / (sum + std::sqrt(sum * sum - 4 * push * eps));
      hidden[count] = {push, chance, 1 + eps + push * (1 - chance)};
      greatest_up_chance = std::max(greatest_up_chance, chance);
    }
  }

  double eps;
  double unaided;      ///< The softness.
  bool takes_largest;  ///< Whether several up-spins behind a site help no more than one.
  /// The rule's f without the softness, by the number of up-spins behind a site.
  std::array<double, 4> mobility{};
  std::array<HiddenRates, 4> hidden{};  ///< These go by the number of up-spins ahead of a site.
  double greatest_up_chance = 0;
};

}  // namespace eastsim::folds
