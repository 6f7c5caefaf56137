#include "platform/supervisor.hpp"

#include <utility>

#include "base/listener.hpp"

namespace eastsim {

bool Supervisor::should_stop() const {
  return is_stopping_ || (options_.stop != nullptr && *options_.stop) ||
         (options_.time_limit > 0 && seconds_since(start_) >= options_.time_limit);
}

void Supervisor::wake() {
  const std::lock_guard lock(mutex_);
  is_woken_ = true;
  changed_.notify_one();
}

void Supervisor::warn(std::string text) {
  const std::lock_guard lock(mutex_);
  warnings_.push_back(std::move(text));
}

void Supervisor::fail(const std::exception_ptr& failure) {
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = failure;
  is_stopping_ = true;
}

void Supervisor::watch(const Work& work) {
  constexpr double kSecondsBetweenReports = 0.09;
  for (Clock::time_point reported = Clock::now(); !work.is_over();) {
    if (should_stop()) is_stopping_ = true;
    std::unique_lock lock(mutex_);
    const bool was_woken = changed_.wait_for(lock, work.longest_wait,
                                             [this] { return std::exchange(is_woken_, false); });
    lock.unlock();
    try {
      work.attend(was_woken);
    } catch (...) {
      fail(std::current_exception());
    }
    if (seconds_since(reported) < kSecondsBetweenReports) continue;
    report(work);
    reported = Clock::now();
  }
  report(work);
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
}

void Supervisor::report(const Work& work) {
  std::unique_lock lock(mutex_);
  const std::vector<std::string> warnings = std::exchange(warnings_, {});
  lock.unlock();
  try {
    for (const std::string& warning : warnings) tell(options_.on_warning, warning);
    std::optional<RunProgress> progress = work.progress();
    if (!progress || !options_.on_progress) return;
    progress->seconds = seconds_since(start_);
    options_.on_progress(*progress);
  } catch (...) {
    fail(std::current_exception());
  }
}

}  // namespace eastsim
