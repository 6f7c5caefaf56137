// Runs the list engine for a trajectory, whose observables need every flip in turn.
//
// An epoch runs on a copy of the spins, with no stop before the end of the run, and only collects
// its flips. These are then played back into the replica. So the sample times do not change a
// trajectory.
#pragma once

#include "engines/driver.hpp"
#include "model/setup/flip_blocks.hpp"

namespace eastsim::cpu {

class FlipRecorder {
 public:
  /// `workspace` is that of core::ListRun.
  void run_epoch(Replica& replica, std::uint64_t* workspace, const TimeSlice& slice);

 private:
  /// Returns the flips of the next epoch, and moves `progress` on to its end.
  std::span<const Flip> collect(const Replica& replica, core::Progress& progress,
                                std::uint64_t* workspace);
  void log(std::span<const Flip> flips, Replica& replica, const TimeSlice& slice);

  std::vector<std::uint64_t> planes_;
  std::vector<Flip> flips_;
  std::string block_;
};

}  // namespace eastsim::cpu
