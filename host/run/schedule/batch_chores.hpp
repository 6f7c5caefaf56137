// Starts and stores a GPU's batches on a thread of their own, so that its launches go on meanwhile.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <list>
#include <mutex>
#include <thread>
#include <vector>

#include "run/schedule/batch.hpp"

namespace eastsim {

/// Only one thread may call it. Batches are stored before any more are started.
class BatchChores {
 public:
  struct Outcome {
    std::list<Batch> started;
    std::uint64_t replicas_stored = 0;
  };

  explicit BatchChores(const RunContext& run) : run_(run), thread_([this] { serve(); }) {}
  /// Waits for the chore that is under way, and drops the rest.
  ~BatchChores();

  void start(const Task& task);
  /// Moves a finished batch out of its list, and stores it.
  void store(std::list<Batch>& from, std::list<Batch>::iterator batch);

  /// The tasks that have been given to start(), and have not been collected as batches.
  [[nodiscard]] std::vector<Task> starting() const;
  /// The memory of the batches that wait to be stored.
  [[nodiscard]] std::size_t bytes_to_store() const;

  /// Whether any chore is still to be done or to be collected.
  [[nodiscard]] bool has_any() const;

  /// Waits until every chore is done, or else until a batch is ready and `patience` has passed.
  void wait(std::chrono::milliseconds patience);
  /// Withdraws the tasks whose start has not begun, and waits for all other chores.
  std::vector<Task> finish();
  /// Returns what has been done since the last call. Throws whatever a chore has thrown.
  Outcome collect();

 private:
  void serve();
  [[nodiscard]] bool is_idle() const {
    return failure_ || (to_start_.empty() && to_store_.empty());
  }

  const RunContext& run_;
  mutable std::mutex mutex_;  ///< Guards the members below it.
  std::condition_variable changed_;
  /// A chore stays at the front of its list for as long as it is under way.
  std::deque<Task> to_start_;
  std::list<Batch> to_store_;
  bool is_starting_ = false;
  bool is_closing_ = false;
  Outcome done_;
  std::exception_ptr failure_;
  std::thread thread_;
};

}  // namespace eastsim
