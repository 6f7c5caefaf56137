// The loop in which the calling thread waits for a team of threads. It passes on their warnings and
// their progress, and tells them when to stop. Simulations and `theory activity` both use it.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "eastsim/eastsim.hpp"
#include "platform/clock.hpp"

namespace eastsim {

/// Any thread may call any function except watch(). The supervisor must outlive those threads.
class Supervisor {
 public:
  /// The parts of the loop that belong to one scheduler. They run on the thread that calls watch().
  struct Work {
    std::function<bool()> is_over;
    /// Called on every turn of the loop. Its argument says whether wake() has been called.
    std::function<void(bool)> attend;
    /// The progress so far, or nothing to show none. The supervisor fills in the elapsed time.
    std::function<std::optional<RunProgress>()> progress;
    std::chrono::milliseconds longest_wait{50};
  };

  /// The time limit of the options counts from `start`.
  Supervisor(const RunOptions& options, Clock::time_point start)
      : options_(options), start_(start) {}

  /// Whether the user has asked to stop, the time limit has passed, or a thread has failed.
  [[nodiscard]] bool should_stop() const;
  /// A flag that watch() sets soon after should_stop() becomes true, for an Interruption.
  [[nodiscard]] const std::atomic<bool>& stop_flag() const { return is_stopping_; }

  /// Makes the loop take its next turn at once.
  void wake();
  void warn(std::string text);
  /// Stops the work. Once it is over, watch() throws the first failure.
  void fail(const std::exception_ptr& failure);

  /// Returns when the work is over.
  void watch(const Work& work);

 private:
  void report(const Work& work);

  const RunOptions& options_;
  Clock::time_point start_;
  std::atomic<bool> is_stopping_ = false;

  std::mutex mutex_;  ///< Guards the members below it.
  std::condition_variable changed_;
  bool is_woken_ = false;
  std::vector<std::string> warnings_;
  std::exception_ptr failure_;
};

}  // namespace eastsim
