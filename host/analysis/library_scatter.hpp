// The scatter of the random libraries that some engines make, one for each replica.
#pragma once

#include "analysis/output.hpp"
#include "analysis/sums.hpp"

namespace eastsim {

/// How far the libraries of a point differ in the logarithm of their widest mean exit time. It has
/// nothing to say of a point without libraries.
class LibraryScatter {
 public:
  explicit LibraryScatter(const Point& point);

  void add(Tallies tallies);

  /// The standard deviation over replicas.
  [[nodiscard]] double scatter() const;
  /// The geometric mean.
  [[nodiscard]] double widest_exit() const;

  /// Warns if the bias could be more than this relative error of a time.
  void check_bias(double error, Output& out) const;
  /// Adds its row to libraries.csv.
  void report(Output& out) const;

 private:
  const Point& point_;
  core::LibraryTimeScale time_scale_;
  stats::Jackknife sums_{2};  ///< of that logarithm less the first replica's, and of its square
  double first_ = 0;
};

}  // namespace eastsim
