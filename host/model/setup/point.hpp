// A point of a sweep, and how its replicas' tallies are read.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <string>

#include "model/setup/setup.hpp"

namespace eastsim {

/// One set of identically distributed replicas, such as those at one eps.
struct Point {
  std::string name;  ///< The name of its folders, such as eps=0.1.
  double value;      ///< The point's value of the swept parameter.
  Setup setup;
  std::uint64_t label = 0;      ///< Separates the random streams of points that share a value.
  std::size_t sweep_index = 0;  ///< The position of its value in the sweep.
  std::size_t combination = 0;  ///< Its index in Plan::combinations.
};

/// The tallies of one finished replica.
struct Tallies : std::span<const std::int64_t> {
  using span::span;
  Tallies(span values, std::uint64_t its_seed = 0, std::uint64_t its_number = 0)
      : span(values), seed(its_seed), replica(its_number) {}

  /// Which replica they belong to, if they were read from a folder.
  std::uint64_t seed = 0;
  std::uint64_t replica = 0;
};
/// Calls its second argument with the tallies of each finished replica of a point, in order.
using Reader = std::function<void(const Point&, const std::function<void(Tallies)>&)>;

/// Returns an observable of a point, so that the caller can switch it on.
template <class Observable>
Observable& measure(Point& point) {
  return std::get<core::SpinJob>(point.setup.job).measurements.get<Observable>();
}

/// The index of the first sample that is not earlier than this time.
inline std::uint32_t sample_at(const Point& point, double time) {
  const auto times = std::span(point.setup.schedule).first(point.setup.samples());
  return static_cast<std::uint32_t>(std::ranges::lower_bound(times, time) - times.begin());
}

}  // namespace eastsim
