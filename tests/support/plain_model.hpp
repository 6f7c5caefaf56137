// The master equation of any small model, solved with no help from the product.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <string>
#include <vector>

namespace eastsim::test {

class PlainModel {
 public:
  /// mobility(spins, site) is the f of a site.
  PlainModel(int sites, double eps, const std::function<double(int, int)>& mobility)
      : sites_(sites), eps_(eps), rates_(1U << sites) {
    for (int spins = 0; spins < 1 << sites; ++spins) {
      for (int site = 0; site < sites; ++site)
        rates_[spins].push_back(mobility(spins, site) * ((spins >> site & 1) != 0 ? 1 : eps));
    }
  }

  [[nodiscard]] double rate(int spins, int site) const { return rates_[spins][site]; }

  /// The columns density, C, P1 and P0, averaged over the first `watched` sites. The start is
  /// equilibrium at eps0, without all down if that is frozen.
  [[nodiscard]] std::map<std::string, double> relaxed(double eps0, double time, int watched) const {
    std::vector<double> start(rates_.size());
    for (unsigned spins = 0; spins < start.size(); ++spins)
      start[spins] = std::pow(eps0, std::popcount(spins));
    if (escape(0) == 0) start[0] = 0;
    double up = 0;
    double down = 0;
    std::map<std::string, double> sums;
    for (int site = 0; site < watched; ++site) {
      up += sum_with(start, site, 1);
      down += sum_with(start, site, 0);
      const std::vector<double> unflipped = evolved(start, time, site);
      sums["P1"] += sum_with(unflipped, site, 1);
      sums["P0"] += sum_with(unflipped, site, 0);
      sums["density"] += sum_with(evolved(start, time), site, 1);
      std::vector<double> from_up = start;
      for (unsigned spins = 0; spins < start.size(); ++spins) from_up[spins] *= spins >> site & 1;
      sums["C"] += sum_with(evolved(from_up, time), site, 1);
    }
    const double c = eps_ / (1 + eps_);
    return {{"density", sums["density"] / (up + down)},
            {"C", (sums["C"] / up - c) / (1 - c)},
            {"P1", sums["P1"] / up},
            {"P0", sums["P0"] / down}};
  }

  /// The largest eigenvalue of the tilted generator, among the configurations that flips connect to
  /// `first`. It is found by the power method.
  [[nodiscard]] double theta(double s, int first) const {
    const double shift = 2.0 * fastest();
    std::vector<double> weights(rates_.size());
    weights[first] = 1;
    double growth = 0;
    for (double before = -1; std::abs(growth - before) > 1e-14;) {
      before = growth;
      for (int step = 0; step < 50; ++step) {
        weights = stepped(weights, shift, std::exp(-s), -1);
        growth = std::accumulate(weights.begin(), weights.end(), 0.0);
        for (double& weight : weights) weight /= growth;
      }
    }
    return (growth - 1) * shift;
  }

 private:
  static double sum_with(const std::vector<double>& weights, int site, unsigned spin) {
    double sum = 0;
    for (unsigned spins = 0; spins < weights.size(); ++spins)
      sum += (spins >> site & 1) == spin ? weights[spins] : 0;
    return sum;
  }
  [[nodiscard]] double escape(int spins) const {
    return std::accumulate(rates_[spins].begin(), rates_[spins].end(), 0.0);
  }
  [[nodiscard]] double fastest() const {
    double most = 0;
    for (int spins = 0; spins < 1 << sites_; ++spins) most = std::max(most, escape(spins));
    return most;
  }

  /// One step of a clock that rings at the rate `clock`. A flip of the site `lost` ends a history.
  [[nodiscard]] std::vector<double> stepped(const std::vector<double>& weights, double clock,
                                            double tilt, int lost) const {
    std::vector<double> next = weights;
    for (int spins = 0; spins < 1 << sites_; ++spins) {
      for (int site = 0; site < sites_; ++site) {
        const double flow = weights[spins] * rates_[spins][site] / clock;
        next[spins] -= flow;
        if (site != lost) next[spins ^ 1 << site] += tilt * flow;
      }
    }
    return next;
  }

  /// By uniformisation: the number of rings is a Poisson variate.
  [[nodiscard]] std::vector<double> evolved(std::vector<double> weights, double time,
                                            int lost = -1) const {
    const double clock = fastest();
    std::vector<double> sum(weights.size());
    double chance = std::exp(-clock * time);
    for (int rings = 1; rings < clock * time || chance > 1e-15; ++rings) {
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += chance * weights[i];
      weights = stepped(weights, clock, 1, lost);
      chance *= clock * time / rings;
    }
    return sum;
  }

  int sites_;
  double eps_;
  std::vector<std::vector<double>> rates_;
};

}  // namespace eastsim::test
