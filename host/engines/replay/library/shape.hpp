// How large a replica's library and chain are. All of it follows from the point alone.
#pragma once

#include <cstdint>
#include <vector>

#include "engines/replay/machine/library.hpp"
#include "model/setup/setup.hpp"

namespace eastsim::replay {

/// An alias table has at most 65536 cells, and a level may need some more records than planned.
inline constexpr std::uint32_t kMostRecords = 60'000;
/// A larger basin would take longer to tabulate than it saves.
inline constexpr std::uint32_t kUsualStates = 128;

inline constexpr double kLongestLeadIn = 1 << 28;

/// What no flag sets. Other values give the same limit.
struct Tuning {
  double frames_in_exit = 16;       ///< of the level below
  double lead_in = 1;               ///< times the usual
  std::uint32_t stack_size = 1024;  ///< to begin with; it changes no result
};

struct LevelShape {
  Widths widths;
  std::uint32_t records;
};

/// From the narrowest. There are none if a basin of this width does all that the point needs.
std::vector<LevelShape> levels_of(const Setup& setup, std::uint32_t basin_width);

/// Of the lowest level.
std::uint32_t usual_records(const Setup& setup);

/// Sites between the clamped up-spin and the measured stretch, which it must not reach.
double lead_in(const Setup& setup);

/// Sites after that stretch, where its last domains and pairs end.
std::uint32_t tail_of(const core::SpinJob& job);

}  // namespace eastsim::replay
