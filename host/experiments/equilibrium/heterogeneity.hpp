// How far the spins that have never flipped are correlated: G4(r), S4(q) and the dynamic length.
#pragma once

#include "analysis/statistics/jackknife.hpp"
#include "plan/experiment.hpp"

namespace eastsim {

/// It keeps sums of its own, so that asking for G4 changes no other table.
class Heterogeneity {
 public:
  explicit Heterogeneity(const Point& point);

  void add(Tallies tallies);
  /// Call it after the last replica, with LibraryScatter::known_scatter().
  void set_library_scatter(double scatter) { library_scatter_ = scatter; }

  /// Adds rows for these times to the tables spatial, structure and heterogeneity.
  void report(const std::vector<double>& times, Output& out) const;

  /// xi4 at a time between two samples, interpolated in ln t.
  [[nodiscard]] stats::Estimate length_at(const stats::Estimate& time) const;

 private:
  // In these functions, a distance is an index into grid_.

  /// G4 at the distances from 0 to `reach`.
  [[nodiscard]] std::vector<double> correlations(const stats::Sums& sums, std::uint32_t sample,
                                                 std::uint32_t reach) const;
  /// Whether replicas have libraries, and so count the flipped sites of one half too.
  [[nodiscard]] bool has_halves() const { return job_.get<core::FlippedInLeftHalf>().samples != 0; }
  /// Two estimates of the square of the share of flipped sites, which connects G4.
  [[nodiscard]] double square_of_mean(const stats::Sums& sums, std::uint32_t sample) const;
  [[nodiscard]] double square_within_replicas(const stats::Sums& sums, std::uint32_t sample) const;
  /// Which of the two to take, and a bound on its bias that needs no pairs.
  struct Connection {
    bool uses_halves;
    double most_bias;
  };
  [[nodiscard]] Connection connection_at(std::uint32_t sample) const;
  /// A bound on the error that this leaves in G4, which is the same at every distance.
  [[nodiscard]] double bias_of_correlations(std::uint32_t sample) const;
  /// The sum of G4 over every site after the distance `first`, including those in gaps.
  [[nodiscard]] double sum_beyond(const std::vector<double>& g4, std::uint32_t first) const;
  /// The part of that sum from just after the distance before this one, up to this one.
  [[nodiscard]] double sum_in_gap(const std::vector<double>& g4, std::uint32_t index) const;
  [[nodiscard]] bool have_most_flipped(std::uint32_t sample) const;
  /// The number of pairs of the rarer kind of site, flipped or unflipped. They are counted along
  /// one axis, over all replicas.
  [[nodiscard]] double rare_pairs(std::uint32_t sample, std::uint32_t distance) const;
  /// How many sites of the rarer kind occur together.
  [[nodiscard]] double cluster(std::uint32_t sample) const;
  /// The last distance of the sum for xi4. Beyond it there is only noise.
  [[nodiscard]] std::uint32_t window(std::uint32_t sample) const;
  [[nodiscard]] stats::Estimate length(std::uint32_t sample) const;
  [[nodiscard]] stats::Estimate widened_correlation(const stats::Estimate& g4, std::uint32_t sample,
                                                    std::uint32_t distance) const;
  [[nodiscard]] stats::Estimate widened_structure(const stats::Estimate& s4, double g4_zero,
                                                  std::uint32_t sample, double period,
                                                  double wave_number) const;

  const Point& point_;
  core::SpinJob job_;
  double sites_;
  double extent_;  ///< The number of sites along one axis.
  std::uint32_t distances_;
  std::vector<std::int64_t> grid_;  ///< The distances at which pairs are counted, in sites.
  std::vector<double>
      across_middle_;  ///< The weight of each distance in the product of the halves.
  /// One replica's values. For each sample they are its pairs, and then the square that connects
  /// G4.
  std::vector<double> values_;
  stats::Jackknife sums_;
  double library_scatter_ = kNone;
};

}  // namespace eastsim
