// The scatter of the random libraries that some engines make, one for each replica.
#pragma once

#include "analysis/output.hpp"
#include "analysis/sums.hpp"

namespace eastsim {

/// Measures how far the libraries of a point differ in the logarithm of their longest time scale.
/// For a point without libraries, it reports nothing.
class LibraryScatter {
 public:
  explicit LibraryScatter(const Point& point);

  void add(Tallies tallies);

  /// The standard deviation of that logarithm over the replicas.
  [[nodiscard]] double scatter() const;
  /// The same, but zero if the run needed no library, and empty if the replicas are too few to
  /// tell.
  [[nodiscard]] double known_scatter() const;
  /// The geometric mean of that time scale.
  [[nodiscard]] double widest_exit() const;

  /// Passes on the engine's warning if its bias could exceed `error`, the relative error of a time.
  void check_bias(double error, Output& out) const;
  /// Adds its row to libraries.csv.
  void report(Output& out) const;

 private:
  const Point& point_;
  core::LibraryTimeScale time_scale_;
  core::LibraryNoise noise_;
  /// The sums of that logarithm, less the first replica's, and of the square of that difference.
  stats::Jackknife sums_{2};
  double first_ = 0;
  double imbalance_ = 0;  ///< The sum over all libraries.
  double libraries_ = 0;
};

}  // namespace eastsim
