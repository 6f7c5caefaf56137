// What workers and the dispatcher tell each other. All of it can be sent as bytes.
//
// Work is in the estimated seconds of one nominal core, and speed is work over wall time.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include "store/files/range.hpp"

namespace eastsim {

/// Where a worker runs.
struct WorkerPlace {
  std::uint32_t rank = 0;
  std::optional<int> device = {};  ///< or else on a CPU thread
  std::uint64_t device_id = 0;     ///< as in gpu::Device
};

/// Consecutive replicas of one point, which become one batch file.
struct Task {
  std::uint32_t point = 0;
  store::Range range;
  double share = 0;           ///< of the most that one worker should hold
  bool was_returned = false;  ///< by a worker that has counted the work done on it so far
};

struct WorkDone {
  std::uint64_t events = 0;
  std::uint64_t replicas = 0;
  double work = 0;
  double work_resumed = 0;            ///< found done in checkpoints
  std::optional<double> tables = {};  ///< the share that is built, and zero once they all are
};

/// A worker's unfinished replicas, and how fast it has lately been.
struct Load {
  std::uint64_t replicas = 0;
  double work = 0;   ///< that they still need
  double speed = 0;  ///< zero until it has been measured
  double pace = 0;   ///< the speed of one replica, where several run side by side
};

struct Message {
  std::uint32_t worker = 0;
  WorkDone effort = {};  ///< since the worker's last message
  std::optional<Load> load = {};
  bool wants = false;
  std::uint32_t idle = 0;             ///< workers like this one, if it has nothing to do
  std::optional<Task> returned = {};  ///< it is in a checkpoint, for another worker to go on with
  bool stop = false;
  bool leaving = false;
  bool was_wrong = false;  ///< its GPU has given other results than the CPU
};

struct Reply {
  std::optional<Task> task = {};
  std::uint64_t give_back = 0;  ///< so many unfinished replicas
  bool stop = false;            ///< or nothing is left to do
};

}  // namespace eastsim
