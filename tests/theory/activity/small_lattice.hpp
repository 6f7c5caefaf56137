#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <string>
#include <vector>

namespace eastsim::test {

/// The master equation of a small lattice, written out with no help from the project.
struct SmallLattice {
  double eps;
  int side, dimension;
  bool ring;
  double right_weight = 0, softness = 0;
  bool any = false;
  int threshold = 1;

  [[nodiscard]] int sites() const {
    return static_cast<int>(std::lround(std::pow(side, dimension)));
  }
  [[nodiscard]] std::string flags() const {
    return fmt::format(
        "--eps {} --sites {} --dimension {} --boundary {} --right-weight {} --softness {} "
        "--facilitation {} --threshold {}",
        eps, side, dimension, ring ? "ring" : "open", right_weight, softness, any ? "any" : "count",
        threshold);
  }

  /// The part of a site's f that its neighbours give.
  [[nodiscard]] double facilitation(int spins, int site) const {
    double f = 0;
    int helpers = 0;
    for (int axis = 0, stride = 1; axis < dimension; ++axis, stride *= side) {
      const int x = site / stride % side;
      const auto up = [&](int to) {
        return spins >> (site + ((to + side) % side - x) * stride) & 1;
      };
      const double behind = x == 0 && !ring ? 1 : up(x - 1);
      const double ahead = x + 1 == side && !ring ? 0 : right_weight * up(x + 1);
      f = any ? std::max({f, behind, ahead}) : f + behind + ahead;
      helpers += (behind > 0 ? 1 : 0) + (ahead > 0 ? 1 : 0);
    }
    return helpers >= threshold ? f : 0;
  }
  [[nodiscard]] double rate(int spins, int site) const {
    return (facilitation(spins, site) + softness) * ((spins >> site & 1) != 0 ? 1 : eps);
  }

  [[nodiscard]] std::vector<double> equilibrium() const {
    std::vector<double> p(1U << sites());
    double sum = 0;
    // Among the configurations that flips connect to all up.
    for (std::vector<int> found{(1 << sites()) - 1}; !found.empty();) {
      const int spins = found.back();
      found.pop_back();
      if (p[spins] > 0) continue;
      sum += p[spins] = std::pow(eps, std::popcount(static_cast<unsigned>(spins)));
      for (int site = 0; site < sites(); ++site) {
        if (rate(spins, site) > 0) found.push_back(spins ^ 1 << site);
      }
    }
    for (double& value : p) value /= sum;
    return p;
  }

  /// Calls visit(from, to, rate) for each flip.
  template <class Visit>
  void for_each_flip(Visit visit) const {
    if (rates.empty()) {
      for (int k = 0; k < sites() << sites(); ++k) rates.push_back(rate(k / sites(), k % sites()));
    }
    const int count = sites();
    for (int k = 0; k < std::ssize(rates); ++k)
      visit(k / count, k / count ^ 1 << k % count, rates[k]);
  }

  mutable std::vector<double> rates = {};
};

}  // namespace eastsim::test
