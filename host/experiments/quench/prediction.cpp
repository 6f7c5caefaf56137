#include "experiments/quench/prediction.hpp"

#include <algorithm>
#include <cmath>

#include "model/scales.hpp"

namespace eastsim {

QuenchTheory::QuenchTheory(std::optional<double> eps0, const Point& point)
    : eps_(point.value),
      c0_(eps0 ? point.setup.start_density : kNone),
      longest_(point.setup.spin_job().get<core::DomainLengths>().longest),
      coarsening_(eps0.value_or(1)) {}

double QuenchTheory::density(double time) {
  if (eps_ == 0) return theory::frozen_density(c0_, time);
  const double nu = std::max(log_time(eps_, time), 0.0);
  if (std::isnan(c0_) || !(std::exp2(nu) < 4 / eps_)) return kNone;
  const double value = 1 / coarsening_.mean_length(removed(time));
  return value >= up_density(eps_) ? value : kNone;
}

std::vector<double> QuenchTheory::shares(double time) {
  if (eps_ == 0) {
    std::vector<double> exact(longest_);
    for (std::uint32_t d = 1; d <= longest_; ++d)
      exact[d - 1] = theory::frozen_distribution(c0_, time, d);
    return exact;
  }
  if (std::isnan(density(time))) return {};
  const auto [stage, is_new] = distributions_.try_emplace(removed(time));
  if (is_new) stage->second = coarsening_.distribution(stage->first, longest_);
  return stage->second;
}

std::size_t QuenchTheory::removed(double time) const {
  const double stage = std::max(0.0, std::ceil(log_time(eps_, time) - 1e-9));
  return static_cast<std::size_t>(theory::removed_before(2.0, static_cast<unsigned>(stage)));
}

}  // namespace eastsim
