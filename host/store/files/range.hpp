// Sets of replica numbers.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace eastsim::store {

struct Range {
  std::uint64_t first = 0;
  std::uint64_t end = 0;

  [[nodiscard]] std::uint64_t size() const { return end - first; }
  [[nodiscard]] bool empty() const { return end == first; }
  friend auto operator<=>(const Range&, const Range&) = default;
};

inline Range overlap(const Range& a, const Range& b) {
  const std::uint64_t first = std::max(a.first, b.first);
  return {first, std::max(first, std::min(a.end, b.end))};
}

/// The parts of `whole` that none of the sorted `ranges` covers.
inline std::vector<Range> gaps(Range whole, const std::vector<Range>& ranges) {
  std::vector<Range> missing;
  for (const Range& range : ranges) {
    const Range covered = overlap(whole, range);
    if (covered.empty()) continue;
    if (covered.first > whole.first) missing.push_back({whole.first, covered.first});
    whole.first = covered.end;
  }
  if (!whole.empty()) missing.push_back(whole);
  return missing;
}

}  // namespace eastsim::store
