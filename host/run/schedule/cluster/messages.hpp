// What workers and the dispatcher tell each other. All of it can be sent as plain bytes.
//
// Work is measured in the estimated seconds of one nominal core, and speed is work over wall time.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include "store/files/range.hpp"

namespace eastsim {

/// Where a worker runs.
struct WorkerPlace {
  std::uint32_t rank = 0;
  std::optional<int> device = {};  ///< The index of its GPU. It is empty for a CPU thread.
  std::uint64_t device_id = 0;     ///< The id that gpu::Device has.
  int multiprocessors = 0;
};

/// Consecutive replicas of one point, which become one batch file.
struct Task {
  std::uint32_t point = 0;
  store::Range range;
  double share = 0;  ///< Its size, as a share of the most work that one worker should hold.
  /// Whether another worker has returned it, and has counted the work done so far.
  bool was_returned = false;
};

struct WorkDone {
  std::uint64_t events = 0;
  std::uint64_t replicas = 0;
  double work = 0;
  double work_resumed = 0;  ///< The work that was found already done in checkpoints.
  /// The share of an engine's tables that is built. It returns to zero once all are.
  std::optional<double> tables = {};
  double flips = 0;  ///< The estimated_flips() of the replicas that were finished.
};

/// A worker's unfinished replicas, and how fast it has lately been.
struct Load {
  std::uint64_t replicas = 0;
  double work = 0;   ///< The work that those replicas still need.
  double speed = 0;  ///< It is zero until it has been measured.
  double warps = 0;  ///< On a GPU, how many warps had work while that speed was measured.
};

struct Message {
  std::uint32_t worker = 0;
  WorkDone effort = {};  ///< The work done since this worker's last message.
  std::optional<Load> load = {};
  bool wants = false;
  /// If the worker has nothing to do, the number of idle workers of its kind.
  std::uint32_t idle = 0;
  /// A task that the worker has saved in a checkpoint, for another to go on with.
  std::optional<Task> returned = {};
  /// A task that the worker could not do, and has dropped.
  std::optional<Task> failed = {};
  bool stop = false;
  bool leaving = false;
  bool was_wrong = false;  ///< Whether its GPU has given other results than the CPU.
};

struct Reply {
  std::optional<Task> task = {};
  /// The number of unfinished replicas that the worker should return.
  std::uint64_t give_back = 0;
  bool stop = false;  ///< Set if the run is stopping, or if nothing is left to do.
};

}  // namespace eastsim
