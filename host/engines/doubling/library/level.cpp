#include "engines/doubling/library/level.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace eastsim::doubling {

using core::doubling::kCertain;

void Chances::assign(std::span<const double> weights) {
  const double scale = kCertain / std::accumulate(weights.begin(), weights.end(), 0.0);
  cumulative.resize(weights.size());
  double sum = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    sum += weights[i];
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): the sum is positive, and lround is slow.
    cumulative[i] = std::min(kCertain, static_cast<std::uint32_t>(sum * scale + 0.5));
  }
  cumulative.back() = kCertain;

  // An entry of the guide is the number of records that end at or before its random number.
  guide.assign(std::bit_ceil(weights.size()) + 1, 0);
  const std::uint32_t shift = view().guide_shift;
  for (const std::uint32_t end : cumulative) ++guide[(end + (1U << shift) - 1) >> shift];
  std::partial_sum(guide.begin(), guide.end(), guide.begin());
}

core::doubling::Distribution Chances::view() const {
  return {cumulative.data(), guide.data(),
          static_cast<std::uint32_t>(std::countr_zero(kCertain / (guide.size() - 1)))};
}

}  // namespace eastsim::doubling
