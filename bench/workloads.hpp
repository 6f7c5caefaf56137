// What `eastsim bench` and the Google Benchmark program both time.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/text.hpp"

namespace eastsim::bench {

struct Work {
  double flips = kNone;   ///< of the model, whether performed or folded
  double events = kNone;  ///< performed
  double amount = kNone;  ///< in the unit in which the methods of a task are compared
};

struct Workload {
  std::string task;
  std::string method;
  std::function<Work()> run;              ///< about a tenth of a second on a CPU
  bool is_baseline = false;               ///< the first of its task, if the task has one
  std::function<void()> prepare = [] {};  ///< before the first run, and not timed
};

/// For every instruction set and every real GPU of this machine.
std::vector<Workload> workloads();

}  // namespace eastsim::bench
