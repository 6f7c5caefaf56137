// Claims that combine several values of one run. Those values are correlated, so the whole quantity
// is jackknifed, from the run's tallies.
#pragma once

#include <filesystem>
#include <string>

#include "analysis/statistics/jackknife.hpp"
#include "plan/experiment.hpp"

namespace eastsim::paper {

class SameReplicas {
 public:
  /// Reads the point of a finished run that has this value of the sweep.
  SameReplicas(const std::filesystem::path& run, double value);

  /// The difference between two of C, P1 and P0, for a ring in equilibrium.
  [[nodiscard]] stats::Estimate relaxation_difference(const std::string& first,
                                                      const std::string& second, double time) const;
  /// C, P1 or P0, less its integral over P(m; t). The error includes that of the bins.
  [[nodiscard]] stats::Estimate less_its_integral(const std::string& name, double time) const;
  /// C(t; tw) - c(t) (1 - c(tw)), after a quench.
  [[nodiscard]] stats::Estimate two_time_less_product(double wait, double time) const;

  /// P0 - P1 of superdomains.
  [[nodiscard]] stats::Estimate persistence_difference(double reach) const;
  /// 2 ln P1(d_r) - ln P1(2 d_r), which is zero for an exponential.
  [[nodiscard]] stats::Estimate persistence_curvature(double reach) const;

 private:
  [[nodiscard]] double relaxation(const std::string& name, const stats::Sums& sums,
                                  double time) const;
  [[nodiscard]] double persistent_superspins(const stats::Sums& sums, double reach) const;

  Point point_;
  stats::Jackknife sums_{0};
};

}  // namespace eastsim::paper
