#include "run/schedule/worker_pool.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "base/listener.hpp"
#include "platform/background.hpp"
#include "platform/supervisor.hpp"
#include "platform/thread_team.hpp"
#include "run/schedule/cluster/gpu_shares.hpp"

namespace eastsim {
namespace {

/// The most GPUs that can join in mid-run.
constexpr unsigned kMostLateGpus = 16;

/// The pool's members are the GPUs, then the CPU's threads, and then any GPUs that join later.
/// Threads that take no batches still help to build tables.
class Pool {
 public:
  Pool(const RunContext& context, const WorkerAssignment& assignment, const RunOptions& options,
       Clock::time_point start)
      : context_(context),
        assignment_(assignment),
        hardware_(assignment.hardware),
        options_(options),
        supervisor_(options, start),
        size_(static_cast<unsigned>(hardware_.devices.size()) + hardware_.threads),
        workers_(hardware_.workers()),
        members_(first_members()),
        busy_threads_(hardware_.threads),
        team_(
            size_, [this](unsigned member) { serve(member); }, spare_members()) {}

  std::vector<PointFailure> supervise() {
    Dispatcher* dispatcher = assignment_.dispatcher;
    const bool serving = dispatcher != nullptr && assignment_.cluster.in_world().count > 1;
    Clock::time_point polled = Clock::now();
    const auto is_over = [&] {
      const std::lock_guard lock(mutex_);
      return gone_ == size_ && (!serving || dispatcher->all_have_left());
    };
    const auto attend = [&](bool was_woken) {
      if (serving)
        assignment_.cluster.serve(
            [&](const Message& message) { return dispatcher->answer(message); });
      if (!was_woken && seconds_since(polled) < 0.04) return;
      look_for_gpus();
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
    /// Its number with the dispatcher. It is empty for a thread that only helps.
    std::optional<std::uint32_t> worker;
    std::optional<gpu::Device> device;
    double most_bytes = 0;
    /// Only these two change while its thread runs, and the pool's mutex guards them.
    bool is_resting = false;
    std::optional<Task> task;
  };

  [[nodiscard]] unsigned spare_members() const {
    return hardware_.awaits_survey ? kMostLateGpus : 0;
  }

  [[nodiscard]] double bytes_for_worker() const {
    return hardware_.bytes_for_gpus /
           static_cast<double>(std::max<std::size_t>(1, hardware_.devices.size()));
  }

  [[nodiscard]] std::vector<Member> first_members() const {
    std::vector<Member> members(size_ + spare_members());
    for (unsigned member = 0; member < workers_; ++member) {
      members[member].worker = assignment_.first_worker + member;
      members[member].most_bytes = bytes_for_worker();
      if (member < hardware_.devices.size()) members[member].device = hardware_.devices[member];
    }
    return members;
  }

  /// Even the survey can take seconds, and starting a GPU takes a core away from the run. So both
  /// happen in the background, and only once the run is known to have work for a GPU.
  void look_for_gpus() {
    if (!hardware_.awaits_survey) return;
    if (!survey_.valid() && assignment_.dispatcher->could_use_gpu())
      survey_ = in_background(gpu::survey);
    if (!is_ready(survey_)) return;
    const gpu::Survey found = survey_.get();
    for (std::string& warning : warnings_of(found)) supervisor_.warn(std::move(warning));
    hardware_.awaits_survey = false;
    hardware_.devices = share_of(found.devices, assignment_.cluster);
    hardware_.devices.resize(std::min<std::size_t>(hardware_.devices.size(), kMostLateGpus));
    for (const gpu::Device& device : hardware_.devices) {
      Member& member = members_[size_];
      member.worker = assignment_.dispatcher->add_worker(
          {0, device.index, device.device_id, device.multiprocessors});
      member.device = device;
      member.most_bytes = bytes_for_worker();
      team_.add(size_);
      ++size_;
      ++workers_;
      tell(options_.on_note, fmt::format("GPU {} ({}) joins the run", device.index, device.name));
    }
  }

  [[nodiscard]] bool is_gpu(unsigned member) const { return members_[member].device.has_value(); }

  Reply ask(unsigned member, Message message) {
    message.worker = *members_[member].worker;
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
    if (members_[member].worker) {
      work(member);
      ask(member, {.leaving = true});
    } else {
      rest(member);
    }
    announce([this] { ++gone_; });
  }

  void work(unsigned member) {
    const std::optional<int> device =
        is_gpu(member) ? std::optional(members_[member].device->index) : std::nullopt;
    const Worker::Callbacks links{
        [&](const Message& message) { return ask(member, message); },
        [this] { return hardware_.threads / std::max(1U, busy_threads_.load()); },
        [&] { return rest(member); },
        [this](PointFailure failure) {
          announce([&] { failures_.push_back(std::move(failure)); });
        }};
    try {
      Worker(context_, device, members_[member].most_bytes, links).run();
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
    const gpu::Device& device = *members_[member].device;
    const std::string text =
        fmt::format("GPU {} ({}) failed: {}", device.index, device.name, cause);
    if (hardware_.uses_cpu) return supervisor_.warn(text + "; the run goes on without it");
    supervisor_.fail(std::make_exception_ptr(std::runtime_error(
        fmt::format("{}; {}the same command continues, also with --backend auto", text, comfort))));
  }

  void wake(unsigned member, const std::optional<Task>& task) {
    const std::lock_guard lock(mutex_);
    members_[member].is_resting = false;
    members_[member].task = task;
    team_.wake(member);
  }

  /// One resting thread asks for work on behalf of all of them.
  void wake_idle_workers() {
    std::vector<unsigned> resting;
    bool only_helpers_remain = false;
    {
      const std::lock_guard lock(mutex_);
      for (unsigned member = 0; member < size_; ++member) {
        if (members_[member].is_resting) resting.push_back(member);
      }
      only_helpers_remain = gone_ >= workers_;
    }
    std::ranges::stable_partition(resting, [this](unsigned member) { return is_gpu(member); });
    for (std::size_t i = 0; i < resting.size(); ++i) {
      const unsigned member = resting[i];
      if (!members_[member].worker) {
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
  Hardware& hardware_;
  const RunOptions& options_;
  Supervisor supervisor_;
  /// The members that have been started, and those of them that take batches. Only the supervising
  /// thread uses these two and the survey.
  unsigned size_, workers_;
  std::future<gpu::Survey> survey_;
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
