#include "ensemble/worker_pool.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <condition_variable>
#include <mutex>

#include "engine/engines.hpp"
#include "ensemble/self_check.hpp"

namespace eastsim {
namespace {

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// What the threads share while they run.
struct PoolState {
  std::mutex mutex;
  std::condition_variable worker_left;
  std::atomic<unsigned> busy;
  std::exception_ptr failure;

  void keep_failure() {
    const std::lock_guard lock(mutex);
    if (!failure) failure = std::current_exception();
  }
};

}  // namespace

WorkerPool::WorkerPool(const Hardware& hardware, const Setup& example) {
  for (const gpu::Device& device : hardware.devices) {
    drivers_.push_back(any_engine_driver(device.index));
    check_first_launch(*drivers_.back(), device, example);
    wish_.replicas = 256;
  }
  while (drivers_.size() < hardware.workers()) drivers_.push_back(any_engine_driver());
}

void WorkerPool::run(const RunContext& context, Cluster& cluster, Dispatcher* dispatcher,
                     const RunOptions& options, Clock::time_point start) {
  const auto workers = static_cast<unsigned>(drivers_.size());
  PoolState state{{}, {}, workers, {}};
  const auto ask = [&](Message message) {
    message.stop = message.stop || (options.stop != nullptr && *options.stop) ||
                   (options.time_limit > 0 && seconds_since(start) >= options.time_limit);
    return dispatcher != nullptr ? dispatcher->answer(message) : cluster.ask(message);
  };
  // A thread whose worker has left goes back to the arena, where it helps those that remain.
  const Worker::Links links{ask, [&] { return workers / state.busy; }};
  const auto work = [&](Driver& driver) {
    bool failed = false;
    try {
      Worker(context, driver, wish_, links).run();
    } catch (...) {
      failed = true;
      state.keep_failure();
    }
    ask({.stop = failed, .leaving = true});
    const std::lock_guard lock(state.mutex);
    --state.busy;
    state.worker_left.notify_all();
  };

  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, workers + 1);
  tbb::task_arena arena(static_cast<int>(workers), 0);
  for (const auto& driver : drivers_) arena.enqueue([&work, &driver] { work(*driver); });

  const auto report = [&] {
    RunProgress progress = dispatcher->progress();
    progress.seconds = seconds_since(start);
    try {
      if (options.on_progress) options.on_progress(progress);
    } catch (...) {
      state.keep_failure();
      ask({.stop = true});
    }
  };
  const bool serving = dispatcher != nullptr && cluster.in_world().count > 1;
  const std::chrono::milliseconds pause(serving ? 1 : 100);
  for (Clock::time_point reported = Clock::now();;) {
    {
      std::unique_lock lock(state.mutex);
      if (state.busy == 0 && (!serving || dispatcher->all_have_left())) break;
      state.worker_left.wait_for(lock, pause);
    }
    if (serving) cluster.serve([&](const Message& message) { return dispatcher->answer(message); });
    if (dispatcher == nullptr || seconds_since(reported) < 0.1) continue;
    report();
    reported = Clock::now();
  }
  if (dispatcher != nullptr) report();
  if (state.failure) std::rethrow_exception(state.failure);
}

}  // namespace eastsim
