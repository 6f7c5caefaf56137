// A task's replicas while a worker has them, and their files.
#pragma once

#include <span>
#include <vector>

#include "engines/costs.hpp"
#include "engines/driver.hpp"
#include "plan/experiment.hpp"
#include "run/schedule/cluster/messages.hpp"
#include "store/folder.hpp"

namespace eastsim {

/// The most memory that the replicas of one batch may take, unless one alone takes more.
inline constexpr double kBatchBytes = 24e6;

/// What all the workers of a process have in common.
struct RunContext {
  store::Folder folder;
  std::vector<Point> points;
  std::uint64_t seed;
  double checkpoint_every;
};

/// The memory that a worker needs to hold one replica.
inline std::size_t held_bytes(const Point& point, const Cost& cost) {
  return point.setup.bytes() + static_cast<std::size_t>(cost.state_bytes);
}

class Batch {
 public:
  /// Sets up the task's replicas. Each is at its start, or as far on as any checkpoint has it.
  Batch(const RunContext& run, const Task& task);

  [[nodiscard]] const Task& task() const { return task_; }
  [[nodiscard]] std::span<Replica> replicas() { return replicas_; }
  [[nodiscard]] bool done() const;
  [[nodiscard]] std::size_t bytes() const { return replicas_.size() * held_bytes(point_, cost_); }
  [[nodiscard]] const Cost& cost() const { return cost_; }
  [[nodiscard]] fs::path flip_log(std::uint64_t replica) const;
  [[nodiscard]] double work_left() const;
  [[nodiscard]] double work_of(std::uint64_t events) const;
  [[nodiscard]] double seconds_since_saved() const;

  /// The work done since the last call. The first call counts from time zero.
  WorkDone take_effort();

  /// checkpoint() and split_off() need the host's copies of the replicas to be up to date.
  void checkpoint();
  /// Saves the replicas from this index on in a checkpoint, and removes them from the batch.
  /// Returns them as a task for another worker.
  Task split_off(std::size_t place);

  /// Only whole batches are stored: the first replicas of a batch to finish are not a fair sample.
  void store() const;

 private:
  [[nodiscard]] double share_done(const Replica& replica) const;
  [[nodiscard]] store::FileSeries checkpoints() const;
  void save(const store::Range& range, std::span<const Replica> replicas) const;
  void remove_checkpoints_inside(const store::Range& range, bool itself) const;

  const RunContext& run_;
  const Point& point_;
  Task task_;
  Cost cost_;
  std::vector<Replica> replicas_;
  Clock::time_point saved_at_ = Clock::now();
  WorkDone counted_;
};

}  // namespace eastsim
