#include "run/schedule/batch_chores.hpp"

#include <utility>

namespace eastsim {

BatchChores::~BatchChores() {
  {
    const std::lock_guard lock(mutex_);
    is_closing_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

void BatchChores::serve() {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [this] { return is_closing_ || !is_idle(); });
    if (is_closing_) return;
    is_starting_ = to_store_.empty();
    try {
      if (is_starting_) {
        const Task task = to_start_.front();
        lock.unlock();
        std::list<Batch> fresh;
        fresh.emplace_back(run_, task);
        lock.lock();
        done_.started.splice(done_.started.end(), fresh);
        to_start_.pop_front();
      } else {
        const Batch& batch = to_store_.front();
        lock.unlock();
        batch.store();
        lock.lock();
        done_.replicas_stored += batch.task().range.size();
        to_store_.pop_front();
      }
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      failure_ = std::current_exception();
    }
    is_starting_ = false;
    changed_.notify_all();
  }
}

void BatchChores::start(const Task& task) {
  const std::lock_guard lock(mutex_);
  to_start_.push_back(task);
  changed_.notify_all();
}

void BatchChores::store(std::list<Batch>& from, std::list<Batch>::iterator batch) {
  const std::lock_guard lock(mutex_);
  to_store_.splice(to_store_.end(), from, batch);
  changed_.notify_all();
}

std::vector<Task> BatchChores::starting() const {
  const std::lock_guard lock(mutex_);
  std::vector<Task> tasks(to_start_.begin(), to_start_.end());
  for (const Batch& batch : done_.started) tasks.push_back(batch.task());
  return tasks;
}

std::size_t BatchChores::bytes_to_store() const {
  const std::lock_guard lock(mutex_);
  std::size_t bytes = 0;
  for (const Batch& batch : to_store_) bytes += batch.bytes();
  return bytes;
}

bool BatchChores::has_any() const {
  const std::lock_guard lock(mutex_);
  return failure_ || !is_idle() || !done_.started.empty() || done_.replicas_stored != 0;
}

void BatchChores::wait(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, patience, [this] { return is_idle(); });
  changed_.wait(lock, [this] { return is_idle() || !done_.started.empty(); });
}

std::vector<Task> BatchChores::finish() {
  std::unique_lock lock(mutex_);
  const auto first = to_start_.begin() + (is_starting_ ? 1 : 0);
  std::vector<Task> withdrawn(first, to_start_.end());
  to_start_.erase(first, to_start_.end());
  changed_.wait(lock, [this] { return is_idle(); });
  return withdrawn;
}

BatchChores::Outcome BatchChores::collect() {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  return std::exchange(done_, {});
}

}  // namespace eastsim
