// What `eastsim bench` and the Google Benchmark program both time.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/text.hpp"

namespace eastsim::bench {

struct Work {
  double flips = kNone;   ///< The model's flips, whether performed or folded.
  double events = kNone;  ///< The events that the method performed.
  /// The work done, in the unit in which the methods of one task are compared.
  double amount = kNone;
};

struct Workload {
  std::string task;
  std::string method;
  std::function<Work()> run;  ///< One run takes about a tenth of a second on a CPU.
  bool is_baseline = false;   ///< A task's baseline, if it has one, is its first workload.
  std::function<void()> prepare = [] {};  ///< Called before the first run, and not timed.
};

/// The workloads for every instruction set and every real GPU of this machine. On a CPU, each of
/// the threads does the whole of a workload.
std::vector<Workload> workloads(unsigned threads = 1);

}  // namespace eastsim::bench
