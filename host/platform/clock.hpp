// The wall clock that schedulers and drivers read.
#pragma once

#include <chrono>

namespace eastsim {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

}  // namespace eastsim
