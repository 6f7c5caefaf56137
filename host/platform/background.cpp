#include "platform/background.hpp"

#include <pthread.h>

#include <atomic>
#include <cstdlib>
#include <mutex>
#include <thread>

namespace eastsim {
namespace {

std::atomic<int> detached_tasks = 0;

void wait_for_detached_tasks() {
  while (detached_tasks != 0) std::this_thread::sleep_for(std::chrono::milliseconds(5));
}

}  // namespace

void run_detached(std::packaged_task<void()> task) {
  static std::once_flag once;
  // A forked child has none of its parent's threads.
  std::call_once(once, [] { pthread_atfork(nullptr, nullptr, [] { detached_tasks = 0; }); });
  // The latest handler runs first. So this one is added each time, and then comes before those that
  // libraries have added in earlier tasks.
  std::atexit(wait_for_detached_tasks);
  ++detached_tasks;
  try {
    std::thread([own = std::move(task)]() mutable {
      own();
      own = {};
      --detached_tasks;
    }).detach();
  } catch (...) {
    --detached_tasks;
    throw;
  }
}

bool has_detached_tasks() { return detached_tasks != 0; }

}  // namespace eastsim
