#include "analysis/statistics/jackknife.hpp"

#include <algorithm>

#include "eastsim/core/base/contracts.hpp"

namespace eastsim::stats {
namespace {

constexpr std::size_t kMostValuesKept = std::size_t{1} << 25;

}  // namespace

Jackknife::Jackknife(std::size_t width) : most_blocks_(most_blocks(width)), all_(width) {}

std::size_t Jackknife::most_blocks(std::size_t width) {
  return std::clamp<std::size_t>(kMostValuesKept / (width + 1), 32, 1024);
}

void Jackknife::add(std::span<const double> values) {
  EASTSIM_EXPECT(values.size() == all_.size());
  if (blocks_.size() < most_blocks_) blocks_.emplace_back(all_.size());
  std::vector<double>& block = blocks_[replicas_++ % most_blocks_];
  for (std::size_t i = 0; i < values.size(); ++i) {
    all_[i] += values[i];
    block[i] += values[i];
  }
}

Sums Jackknife::without(std::size_t block) const {
  const std::uint64_t members = (replicas_ + most_blocks_ - 1 - block) / most_blocks_;
  return {all_.data(), blocks_[block].data(), static_cast<double>(replicas_ - members)};
}

double Jackknife::error_from(double shifts, double squares) const {
  const auto n = static_cast<double>(blocks_.size());
  const double variance = (squares - shifts * shifts / n) * (n - 1) / n;
  return variance < 0 ? 0 : std::sqrt(variance);
}

std::vector<Estimate> Jackknife::estimates(
    const std::function<std::vector<double>(const Sums&)>& function) const {
  const std::vector<double> values = function(sums());
  std::vector<double> shifts(values.size());
  std::vector<double> squares(values.size());
  for (std::size_t block = 0; block < blocks_.size(); ++block) {
    const std::vector<double> others = function(without(block));
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double shift = (others[i] - values[i]) / unit_for(values[i]);
      shifts[i] += shift;
      squares[i] += shift * shift;
    }
  }
  std::vector<Estimate> all(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::isfinite(values[i]))
      all[i] = {values[i], blocks_.size() > 1
                               ? unit_for(values[i]) * error_from(shifts[i], squares[i])
                               : kNone};
  }
  return all;
}

Estimate Jackknife::mean(std::size_t i, double scale) const {
  return estimate([=](const Sums& sums) { return scale * sums.mean(i); });
}

Estimate Jackknife::ratio(std::size_t above, std::size_t below, double scale) const {
  return estimate([=](const Sums& sums) { return scale * sums[above] / sums[below]; });
}

double variance(const Sums& sums, std::size_t value, std::size_t square) {
  if (sums.replicas() < 2) return kNone;
  return std::max(0.0, sums[square] - sums[value] * sums.mean(value)) / (sums.replicas() - 1);
}

}  // namespace eastsim::stats
