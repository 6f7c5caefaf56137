// How large a replica's library and chain are. All of it follows from the point alone.
#pragma once

#include <cstdint>
#include <vector>

#include "engines/replay/machine/library.hpp"
#include "model/setup/setup.hpp"

namespace eastsim::replay {

/// A level makes more records than planned until it has seen this many helpers, or is full. It is
/// full with as many records as an alias table has cells.
inline constexpr std::uint64_t kFewestHelpers = 16;
inline constexpr std::size_t kMostInLevel = 1 << 16;
inline constexpr std::uint32_t kMostRecords = 60'000;
/// A larger basin would take longer to tabulate than it saves.
inline constexpr std::uint32_t kUsualStates = 128;

inline constexpr double kLongestLeadIn = 1 << 28;

/// Settings that no flag changes. The engine tends to the exact process whatever their values.
struct Tuning {
  double frames_in_exit = 16;       ///< The frames in one mean exit time of the level below.
  double lead_in = 1;               ///< A factor on the usual length of the lead-in.
  std::uint32_t stack_size = 1024;  ///< The first size of the stacks. It changes no result.
};

struct LevelShape {
  Widths widths;
  std::uint32_t records;
};

/// The levels of a library, narrowest first. There are none if exact zones of this width are
/// enough.
std::vector<LevelShape> levels_of(const Setup& setup, std::uint32_t basin_width);

/// The variance of the logarithm of a library's times, multiplied by the records of its lowest
/// level.
double variance_of_one_record(const Setup& setup);

/// The default number of records in the lowest level.
std::uint32_t usual_records(const Setup& setup);

/// The number of sites between the clamped up-spin and the measured region. It is so large that the
/// clamped spin's influence does not reach the region.
double lead_in(const Setup& setup);

/// The number of sites after the measured region, in which its last domains and pairs end.
std::uint32_t tail_of(const core::SpinJob& job);

}  // namespace eastsim::replay
