// Calls that nothing has to wait for, such as the start of a GPU, which cannot be interrupted.
#pragma once

#include <chrono>
#include <future>
#include <type_traits>
#include <utility>

namespace eastsim {

/// Runs a task on a thread of its own. exit() waits for it, since it would otherwise destroy what
/// the task uses.
void run_detached(std::packaged_task<void()> task);

/// Whether such a task is still running. A program that does not want to wait then ends with
/// std::_Exit().
bool has_detached_tasks();

/// The future may be dropped at any time, so `call` must own everything that it uses.
template <class Call>
auto in_background(Call call) {
  std::packaged_task<std::invoke_result_t<Call>()> task(std::move(call));
  auto result = task.get_future();
  run_detached(std::packaged_task<void()>(std::move(task)));
  return result;
}

/// Whether the result is there, after waiting for it no longer than `wait`.
template <class Result>
bool is_ready(const std::future<Result>& result, std::chrono::milliseconds wait = {}) {
  return result.valid() && result.wait_for(wait) == std::future_status::ready;
}

}  // namespace eastsim
