// Hands out batches as workers come free, costliest replicas first, and adds up their progress.
#pragma once

#include <deque>
#include <mutex>
#include <vector>

#include "ensemble/inventory.hpp"
#include "ensemble/task.hpp"

namespace eastsim {

/// Thread-safe.
class Dispatcher {
 public:
  Dispatcher(const std::vector<Point>& points, const std::vector<Missing>& missing,
             unsigned workers);

  Reply answer(const Message& message);

  [[nodiscard]] bool all_have_left() const;
  /// But for the seconds.
  [[nodiscard]] RunProgress progress() const;

 private:
  struct Backlog {
    Missing missing;
    double seconds, bytes;  ///< of one replica
    double fills_vectors;
  };

  Task carve(const BatchWish& wish);

  mutable std::mutex mutex_;
  std::deque<Backlog> backlogs_;
  unsigned workers_;
  unsigned gone_ = 0;
  double all_work_ = 0;
  double work_waiting_ = 0;
  std::uint64_t replicas_ = 0;
  Effort effort_;
  bool stop_ = false;
};

}  // namespace eastsim
