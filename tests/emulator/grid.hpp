// Runs a kernel on the CPU, each thread as a fiber. The lanes of a warp run one at a time, in
// shuffled order, from one meeting to the next. A broken rule aborts with a message.
#pragma once

#include <cuda_runtime_api.h>

#include <array>
#include <cstdint>
#include <functional>

#include "tests/emulator/profile.hpp"

namespace eastsim::emulator {

struct Position {
  uint3 thread, block, threads, blocks;
  std::uint64_t* shared;  ///< exactly as much as the launch asked for, full of rubbish
};

/// Of the thread that is running.
inline Position position;

enum class Meeting { sync, ballot, shuffle };

/// Waits for the lanes in `mask`, which must all come with that mask to the same kind of meeting.
/// Returns what each brought.
const std::array<std::uint64_t, 32>& meet(Meeting kind, unsigned mask, std::uint64_t value);

unsigned ballot(unsigned mask, bool vote);
std::uint64_t shuffle(unsigned mask, std::uint64_t value, int lane);

/// Lets other threads run, with no meeting.
void yield();

Steps run_grid(const cudaLaunchConfig_t& config, const std::function<void()>& kernel,
               std::uint64_t seed);

/// What the faults of machine.hpp need to know of a launch.
struct LaunchFacts {
  long size = 0;
  bool is_at_work = false;
};

/// What a thread does in place of its kernel, where an error is planted.
using Spoilt = std::function<void()>;

/// Checks the launch against the device's limits first.
cudaError_t launch(const cudaLaunchConfig_t& config, const void* kernel,
                   const std::function<void()>& call, const LaunchFacts& facts,
                   const std::function<Spoilt()>& spoil);

/// Counts a kernel of Thrust's as a launch, and waits for it.
cudaError_t launch_for_thrust();

}  // namespace eastsim::emulator
