// The workers of one process, on their threads.
#pragma once

#include <memory>
#include <vector>

#include "ensemble/dispatcher.hpp"
#include "ensemble/hardware.hpp"
#include "ensemble/worker.hpp"

namespace eastsim {

class WorkerPool {
 public:
  /// A GPU first has to match the CPU on a few tiny replicas like `example`, or this throws.
  WorkerPool(const Hardware& hardware, const Setup& example);

  /// Returns when the work is done or stopped. Only the first rank has a dispatcher, and its
  /// calling thread answers the other ranks and reports progress meanwhile.
  void run(const RunContext& context, Cluster& cluster, Dispatcher* dispatcher,
           const RunOptions& options, Clock::time_point start);

 private:
  std::vector<std::unique_ptr<Driver>> drivers_;
  BatchWish wish_;
};

}  // namespace eastsim
