// A mutex for what a whole process shares.
#pragma once

#include <pthread.h>

#include <memory>
#include <mutex>

namespace eastsim {

/// Returns one mutex for each Tag. A fork waits for the mutex, so that the child finds it unlocked
/// and finds the data that it guards in a consistent state.
template <class Tag>
std::recursive_mutex& fork_safe_mutex() {
  static std::recursive_mutex mutex;
  [[maybe_unused]] static const int registered = pthread_atfork(
      [] { mutex.lock(); }, [] { mutex.unlock(); }, [] { std::construct_at(&mutex); });
  return mutex;
}

}  // namespace eastsim
