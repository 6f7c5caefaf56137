// P(m; t), the distribution of the share of time that a spin has spent up, and integrals over it.
#pragma once

#include <vector>

#include "analysis/statistics/jackknife.hpp"
#include "eastsim/core/jobs/spin_job.hpp"

namespace eastsim {

class Mobility {
 public:
  struct Bin {
    std::size_t tally;
    double low, high;

    [[nodiscard]] double middle() const { return (low + high) / 2; }
  };

  Mobility(const core::SpinJob& job, std::uint32_t sample);

  /// The bins, in rising order of m.
  [[nodiscard]] const std::vector<Bin>& bins() const { return bins_; }

  /// The mean of exp(-rate m t), with each bin taken at its middle.
  [[nodiscard]] double integral(const stats::Sums& sums, double rate) const;
  /// The error that the bins cause in integral(), estimated by its difference from Simpson's rule.
  [[nodiscard]] double binning_error(const stats::Sums& sums, double rate) const;

 private:
  std::vector<Bin> bins_;
  double time_;
  double sites_;
};

}  // namespace eastsim
