// How far the spins that have never flipped are correlated: G4(r), S4(q) and the dynamic length.
#pragma once

#include "plan/experiment.hpp"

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
  /// G4 from 0 to `reach`.
  [[nodiscard]] std::vector<double> correlations(const stats::Sums& sums, std::uint32_t sample,
                                                 std::uint32_t reach) const;
  [[nodiscard]] bool have_most_flipped(std::uint32_t sample) const;
  /// Of flipped sites or of unflipped ones, whichever are fewer: over all replicas, along one axis.
  [[nodiscard]] double rare_pairs(std::uint32_t sample, std::uint32_t distance) const;
  /// How many of those sites come at once.
  [[nodiscard]] double cluster(std::uint32_t sample) const;
  /// The last distance of the sum for xi4. Beyond it there is only noise.
  [[nodiscard]] std::uint32_t window(std::uint32_t sample) const;
  [[nodiscard]] stats::Estimate length(std::uint32_t sample) const;
  [[nodiscard]] stats::Estimate widened_correlation(const stats::Estimate& g4, std::uint32_t sample,
                                                    std::uint32_t distance) const;
  [[nodiscard]] stats::Estimate widened_structure(const stats::Estimate& s4, double g4_zero,
                                                  std::uint32_t sample, std::uint32_t period,
                                                  double wave_number) const;

  const Point& point_;
  core::SpinJob job_;
  double sites_;
  double extent_;  ///< The number of sites along one axis.
  std::uint32_t distances_;
  std::vector<double> values_;  ///< for each sample, the pairs and then a square for G4
  stats::Jackknife sums_;
};

}  // namespace eastsim
