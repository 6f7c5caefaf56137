#include "run/schedule/worker_pool.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "platform/supervisor.hpp"
#include "platform/thread_team.hpp"

namespace eastsim {
namespace {

/// The pool's members are the GPUs, and then the CPU's threads. Threads that take no batches still
/// help to build tables.
class Pool {
 public:
  Pool(const RunContext& context, const WorkerAssignment& assignment, const RunOptions& options,
       Clock::time_point start)
      : context_(context),
        assignment_(assignment),
        hardware_(assignment.hardware),
        supervisor_(options, start),
        members_(hardware_.devices.size() + hardware_.threads),
        busy_threads_(hardware_.threads),
        team_(static_cast<unsigned>(members_.size()), [this](unsigned member) { serve(member); }) {}

  std::vector<PointFailure> supervise() {
    Dispatcher* dispatcher = assignment_.dispatcher;
    const bool serving = dispatcher != nullptr && assignment_.cluster.in_world().count > 1;
    Clock::time_point polled = Clock::now();
    const auto is_over = [&] {
      const std::lock_guard lock(mutex_);
      return gone_ == members_.size() && (!serving || dispatcher->all_have_left());
    };
    const auto attend = [&](bool was_woken) {
      if (serving)
        assignment_.cluster.serve(
            [&](const Message& message) { return dispatcher->answer(message); });
      if (!was_woken && seconds_since(polled) < 0.04) return;
      wake_idle_workers();
      polled = Clock::now();
    };
    const auto progress = [&] {
      return dispatcher != nullptr ? std::optional(dispatcher->progress()) : std::nullopt;
    };
    supervisor_.watch({is_over, attend, progress, std::chrono::milliseconds(serving ? 1 : 50)});
    return failures_;
  }

 private:
  struct Member {
    bool is_resting = false;
    std::optional<Task> task;
  };

  [[nodiscard]] bool is_gpu(unsigned member) const { return member < hardware_.devices.size(); }

  Reply ask(unsigned member, Message message) {
    message.worker = assignment_.first_worker + member;
    message.stop = message.stop || supervisor_.should_stop();
    return assignment_.dispatcher != nullptr ? assignment_.dispatcher->answer(message)
                                             : assignment_.cluster.ask(message);
  }

  template <class Change>
  void announce(Change change) {
    const std::lock_guard lock(mutex_);
    change();
    supervisor_.wake();
  }

  std::optional<Task> rest(unsigned member) {
    if (!is_gpu(member)) --busy_threads_;
    team_.rest(member, [&] { announce([&] { members_[member].is_resting = true; }); });
    if (!is_gpu(member)) ++busy_threads_;
    const std::lock_guard lock(mutex_);
    return std::exchange(members_[member].task, std::nullopt);
  }

  /// This runs on the member's own thread.
  void serve(unsigned member) {
    if (member < hardware_.workers()) {
      work(member);
      ask(member, {.leaving = true});
    } else {
      rest(member);
    }
    announce([this] { ++gone_; });
  }

  void work(unsigned member) {
    const std::optional<int> device =
        is_gpu(member) ? std::optional(hardware_.devices[member].index) : std::nullopt;
    const Worker::Callbacks links{
        [&](const Message& message) { return ask(member, message); },
        [this] { return hardware_.threads / std::max(1U, busy_threads_.load()); },
        [&] { return rest(member); },
        [this](PointFailure failure) {
          announce([&] { failures_.push_back(std::move(failure)); });
        }};
    try {
      Worker(context_, device, hardware_.bytes_per_worker, links).run();
    } catch (const GpuWasWrong& error) {
      const std::string advice =
          " (please report this with the output of 'eastsim bench --json'); all that it has done "
          "since this command started is discarded, and if it worked in this folder before, take "
          "a new --out";
      lose_gpu(member, error.what() + advice, "");
    } catch (const GpuFailure& error) {
      lose_gpu(member, error.what(), "finished batches are safe, and ");
    } catch (...) {
      supervisor_.fail(std::current_exception());
    }
  }

  void lose_gpu(unsigned member, const std::string& cause, const char* comfort) {
    const gpu::Device& device = hardware_.devices[member];
    const std::string text =
        fmt::format("GPU {} ({}) failed: {}", device.index, device.name, cause);
    if (hardware_.uses_cpu) return supervisor_.warn(text + "; the run goes on without it");
    supervisor_.fail(std::make_exception_ptr(std::runtime_error(
        fmt::format("{}; {}the same command continues, also with --backend auto", text, comfort))));
  }

  void wake(unsigned member, const std::optional<Task>& task) {
    const std::lock_guard lock(mutex_);
    members_[member] = {false, task};
    team_.wake(member);
  }

  /// One resting thread asks for work on behalf of all of them.
  void wake_idle_workers() {
    std::vector<unsigned> resting;
    bool only_helpers_remain = false;
    {
      const std::lock_guard lock(mutex_);
      for (unsigned member = 0; member < members_.size(); ++member) {
        if (members_[member].is_resting) resting.push_back(member);
      }
      only_helpers_remain = gone_ >= hardware_.workers();
    }
    for (std::size_t i = 0; i < resting.size(); ++i) {
      const unsigned member = resting[i];
      if (member >= hardware_.workers()) {
        if (only_helpers_remain) wake(member, std::nullopt);
        continue;
      }
      const auto idle = static_cast<std::uint32_t>(is_gpu(member) ? 1 : resting.size() - i);
      const Reply reply = ask(member, {.wants = true, .idle = idle});
      if (reply.task || reply.stop) {
        wake(member, reply.task);
      } else if (!is_gpu(member)) {
        return;
      }
    }
  }

  const RunContext& context_;
  const WorkerAssignment& assignment_;
  const Hardware& hardware_;
  Supervisor supervisor_;

  std::mutex mutex_;

  std::vector<Member> members_;
  std::size_t gone_ = 0;
  std::vector<PointFailure> failures_;

  std::atomic<unsigned> busy_threads_;
  ThreadTeam team_;  ///< This comes last, since its threads use all the other members.
};

}  // namespace

std::vector<PointFailure> run_workers(const RunContext& context, const WorkerAssignment& assignment,
                                      const RunOptions& options, Clock::time_point start) {
  return Pool(context, assignment, options, start).supervise();
}

}  // namespace eastsim
