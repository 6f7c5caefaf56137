// The machine that is emulated, and the faults that it can be given.
#pragma once

#include <atomic>
#include <cstdint>

namespace eastsim::emulator {

/// Each member starts from the environment variable EASTSIM_EMULATED_<NAME>, if that is set.
struct Machine {
  long devices = 1;
  long architecture = 80;
  long driver = 13000;  ///< 0 for none
  long memory = 1 << 30;
  long memory_hidden = 0;  ///< reported as free, but not to be had
  long shared_kb = 163;    ///< for each block
  long order = 1;          ///< seeds the order of lanes
  long fail_launch = 0;    ///< this launch fails, counting from 1, and every call after it
  long corrupt = 0;        ///< nonzero to spoil a bit of every download
};

Machine& machine();

struct Counts {
  std::atomic<long> launches = 0;
  std::atomic<long> allocations_refused = 0;
  std::atomic<long> devices_used = 0;  ///< a bit for each
};

Counts& counts();

/// A machine with no fault so far, and no counts.
void restart(const Machine& with = {});

}  // namespace eastsim::emulator
