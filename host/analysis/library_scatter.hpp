// What experiments do differently for an engine whose replicas each make a random library.
#pragma once

#include "plan/experiment.hpp"

namespace eastsim {

inline constexpr double kUsualLibraries = 16;

/// The default end of a run. P1 is near 0.15 by then, and each further tau costs as much again.
inline constexpr double kRelaxationTimesWithLibraries = 6;

/// Of settings that name their engine, as those of Experiment::complete and parse do.
bool has_libraries(const Settings& settings);

/// The default of --sites: about 500 up-spins' worth at this density.
double usual_stretch(double density);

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
  core::LibraryFacts facts_;
  stats::Jackknife sums_{2};  ///< of that logarithm less the first replica's, and of its square
  double first_ = 0;
};

}  // namespace eastsim
