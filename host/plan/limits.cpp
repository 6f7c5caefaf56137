#include "plan/limits.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "eastsim/error.hpp"

namespace eastsim {
namespace {

constexpr std::size_t kLongestSweep = 1000;
constexpr std::size_t kMostTallies = 1 << 22;
constexpr std::size_t kMostSavedWords = 1 << 26;
constexpr double kMostSamplesInAll = 1e7;
constexpr double kMostTalliesInAll = 1e8;

}  // namespace

void check_sweep(const std::string& name, std::vector<double> values) {
  if (values.size() > kLongestSweep) {
    throw BadInput(
        fmt::format("--{} takes at most {} values; got {}", name, kLongestSweep, values.size()));
  }
  std::ranges::sort(values);
  const auto twice = std::ranges::adjacent_find(values);
  if (twice != values.end()) {
    throw BadInput(fmt::format("--{} takes each value once; got {} twice", name, *twice));
  }
}

void check_replica_size(const Setup& setup) {
  if (setup.tallies_of(Role::spins) > kMostSavedWords) {
    throw BadInput(
        "--save-spins would keep more than 512 MB of each replica; take fewer sample times or "
        "--sites");
  }
  if (setup.counted_tallies() <= kMostTallies) return;
  throw BadInput(fmt::format(
      "a replica would keep {} tallies, and the limit is {}; take fewer sample times, or a "
      "smaller --max-length, --max-distance or --window",
      setup.counted_tallies(), kMostTallies));
}

void SizeOfRun::add(const PointSize& size) {
  samples_ += static_cast<double>(size.samples);
  tallies_ += static_cast<double>(size.tallies);
  if (samples_ <= kMostSamplesInAll && tallies_ <= kMostTalliesInAll) return;
  throw BadInput(fmt::format(
      "the tables would be too large: over all points, a run takes at most {:g} samples and {:g} "
      "tallies; take fewer values of --{}, fewer --times, or a smaller --max-length, --window or "
      "list of --distances",
      kMostSamplesInAll, kMostTalliesInAll, sweep_));
}

}  // namespace eastsim
