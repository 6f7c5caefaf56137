#include "run/schedule/worker_pool.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <utility>

#include "platform/thread_team.hpp"

namespace eastsim {
namespace {

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// Its members are the GPUs, and then the CPU's threads. If those take no batches, they still help
/// to build tables.
class Pool {
 public:
  Pool(const RunContext& context, const WorkerAssignment& assignment, const RunOptions& options,
       Clock::time_point start)
      : context_(context),
        assignment_(assignment),
        hardware_(assignment.hardware),
        options_(options),
        start_(start),
        members_(hardware_.devices.size() + hardware_.threads),
        busy_threads_(hardware_.threads),
        team_(static_cast<unsigned>(members_.size()), [this](unsigned member) { serve(member); }) {}

  void supervise() {
    Dispatcher* dispatcher = assignment_.dispatcher;
    const bool serving = dispatcher != nullptr && assignment_.cluster.in_world().count > 1;
    const std::chrono::milliseconds pause(serving ? 1 : 50);
    for (Clock::time_point reported = Clock::now(), polled = reported;;) {
      std::unique_lock lock(mutex_);
      if (gone_ == members_.size() && (!serving || dispatcher->all_have_left())) break;
      const bool news =
          changed_.wait_for(lock, pause, [this] { return std::exchange(has_news_, false); });
      lock.unlock();
      if (serving)
        assignment_.cluster.serve(
            [&](const Message& message) { return dispatcher->answer(message); });
      if (news || seconds_since(polled) >= 0.04) {
        wake_idle_workers();
        polled = Clock::now();
      }
      if (seconds_since(reported) < 0.09) continue;
      report();
      reported = Clock::now();
    }
    report();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  struct Member {
    bool is_resting = false;
    std::optional<Task> task;
  };

  [[nodiscard]] bool is_gpu(unsigned member) const { return member < hardware_.devices.size(); }

  Reply ask(unsigned member, Message message) {
    message.worker = assignment_.first_worker + member;
    message.stop = message.stop || has_failed_ || (options_.stop != nullptr && *options_.stop) ||
                   (options_.time_limit > 0 && seconds_since(start_) >= options_.time_limit);
    return assignment_.dispatcher != nullptr ? assignment_.dispatcher->answer(message)
                                             : assignment_.cluster.ask(message);
  }

  template <class Change>
  void announce(Change change) {
    const std::lock_guard lock(mutex_);
    change();
    has_news_ = true;
    changed_.notify_all();
  }

  void fail(std::exception_ptr failure) {
    announce([&] { failure_ = failure_ ? failure_ : failure; });
    has_failed_ = true;
  }

  std::optional<Task> rest(unsigned member) {
    if (!is_gpu(member)) --busy_threads_;
    team_.rest(member, [&] { announce([&] { members_[member].is_resting = true; }); });
    if (!is_gpu(member)) ++busy_threads_;
    const std::lock_guard lock(mutex_);
    return std::exchange(members_[member].task, std::nullopt);
  }

  /// On the member's own thread.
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
        [&] { return rest(member); }};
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
      fail(std::current_exception());
    }
  }

  void lose_gpu(unsigned member, const std::string& cause, const char* comfort) {
    const gpu::Device& device = hardware_.devices[member];
    const std::string text =
        fmt::format("GPU {} ({}) failed: {}", device.index, device.name, cause);
    if (hardware_.uses_cpu)
      return announce([&] { warnings_.push_back(text + "; the run goes on without it"); });
    fail(std::make_exception_ptr(std::runtime_error(
        fmt::format("{}; {}the same command continues, also with --backend auto", text, comfort))));
  }

  void wake(unsigned member, const std::optional<Task>& task) {
    const std::lock_guard lock(mutex_);
    members_[member] = {false, task};
    team_.wake(member);
  }

  /// One resting thread asks for all of them.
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

  void report() {
    std::unique_lock lock(mutex_);
    const std::vector<std::string> warnings = std::exchange(warnings_, {});
    lock.unlock();
    try {
      for (const std::string& warning : warnings) tell(options_.on_warning, warning);
      if (assignment_.dispatcher == nullptr || !options_.on_progress) return;
      RunProgress progress = assignment_.dispatcher->progress();
      progress.seconds = seconds_since(start_);
      options_.on_progress(progress);
    } catch (...) {
      fail(std::current_exception());
    }
  }

  const RunContext& context_;
  const WorkerAssignment& assignment_;
  const Hardware& hardware_;
  const RunOptions& options_;
  Clock::time_point start_;

  std::mutex mutex_;
  std::condition_variable changed_;
  bool has_news_ = false;
  std::vector<Member> members_;
  std::size_t gone_ = 0;
  std::vector<std::string> warnings_;
  std::exception_ptr failure_;
  std::atomic<bool> has_failed_ = false;
  std::atomic<unsigned> busy_threads_;
  ThreadTeam team_;  ///< last, since its threads use all the rest
};

}  // namespace

void run_workers(const RunContext& context, const WorkerAssignment& assignment,
                 const RunOptions& options, Clock::time_point start) {
  Pool(context, assignment, options, start).supervise();
}

}  // namespace eastsim
