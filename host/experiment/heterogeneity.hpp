// How far the spins that have never flipped are correlated: G4(r), S4(q) and the dynamic length.
#pragma once

#include "experiment/experiment.hpp"

namespace eastsim {

/// It has sums of its own, so that asking for it changes no other table.
class Heterogeneity {
 public:
  explicit Heterogeneity(const Point& point);

  void add(Tallies tallies);

  /// Appends spatial, structure and heterogeneity, with rows for these times.
  void report(const std::vector<double>& times, Output& out) const;

  /// xi4 at a time between two samples, interpolated in ln t.
  [[nodiscard]] stats::Estimate length_at(const stats::Estimate& time) const;

 private:
  [[nodiscard]] std::vector<double> correlations(const stats::Sums& sums,
                                                 std::uint32_t sample) const;

  const Point& point_;
  core::ChainJob job_;
  std::uint32_t distances_;
  std::vector<double> values_;  ///< for each sample, the pairs and then the square of the first
  stats::Jackknife sums_;
};

plot::Figures heterogeneity_figures(const std::vector<Table>& tables);

}  // namespace eastsim
