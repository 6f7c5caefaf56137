// What workers and the dispatcher tell each other. All of it can be sent as bytes.
#pragma once

#include <cstdint>
#include <optional>

#include "store/range.hpp"

namespace eastsim {

/// Consecutive replicas of one point, which become one batch file.
struct Task {
  std::uint32_t point = 0;
  store::Range range;
  double share = 0;  ///< of one worker's fair part of all the work
};

/// The least that a batch should hold to keep a GPU's warps busy.
struct BatchWish {
  std::uint32_t replicas = 1;
};

/// Work is in estimated seconds.
struct Effort {
  std::uint64_t events = 0;
  std::uint64_t replicas = 0;
  double work = 0;
  double work_resumed = 0;            ///< found done in checkpoints
  std::optional<double> tables = {};  ///< the share that is built, and zero once they all are
};

struct Message {
  Effort effort = {};  ///< since the worker's last message
  std::optional<BatchWish> wants = {};
  bool stop = false;
  bool leaving = false;
};

struct Reply {
  std::optional<Task> task;
  bool stop = false;
};

}  // namespace eastsim
