// A run on a made-up clock. The dispatcher is the real one. Its workers talk to it as Worker and
// the pool do, but only count their work down.
#pragma once

#include <map>
#include <optional>
#include <utility>

#include "engines/registry.hpp"
#include "run/schedule/dispatcher.hpp"
#include "run/schedule/speedometer.hpp"

namespace eastsim::test {

struct MadeUpGpu {
  double start;       ///< The seconds from the first look for it until it can work.
  double full_speed;  ///< In cores.
  double warp_speed = 1.0 / 30;
};

class MadeUpRun {
 public:
  /// A replica takes `error` times as long as its estimate says.
  MadeUpRun(const std::vector<Point>& points, std::uint64_t replicas, unsigned threads,
            std::optional<MadeUpGpu> gpu, double error = 1)
      : dispatcher_(points, all_of(points, replicas), std::vector<WorkerPlace>(threads)),
        gpu_(gpu),
        error_(error),
        threads_(threads),
        members_(threads) {
    for (const Point& point : points) costs_.push_back(cost_of(point.setup));
    for (std::uint32_t worker = 0; worker < threads; ++worker) turns_.emplace(0, worker);
  }

  /// The time at which the last replica is stored.
  double seconds() {
    for (double next_poll = 0; !is_over_;) {
      if (turns_.empty() || next_poll < turns_.begin()->first) {
        now_ = next_poll;
        next_poll += kPollSeconds;
        poll();
      } else {
        const auto [time, worker] = *turns_.begin();
        turns_.erase(turns_.begin());
        now_ = time;
        take_turn(worker);
      }
    }
    return now_;
  }

  /// When the GPU could first work, if the run has started it.
  [[nodiscard]] std::optional<double> gpu_ready() const { return gpu_ready_; }

 private:
  static constexpr double kSliceSeconds = 0.2;
  static constexpr double kPollSeconds = 0.05;
  /// To write a checkpoint, or to read it.
  static constexpr double kHandOverSeconds = 0.05;
  static constexpr int kMultiprocessors = 132;

  /// A thread runs a batch's replicas in turn, and a GPU runs them side by side.
  struct Held {
    Task task;
    double work;
    double each;  ///< The work that each replica needed when this worker took it.
  };

  struct Member {
    std::vector<Held> batches;
    Speedometer speedometer;
    WorkDone unreported;
    double slice_work = 0, slice_warps = 0;
    bool is_resting = false;
  };

  static std::vector<MissingReplicas> all_of(const std::vector<Point>& points,
                                             std::uint64_t replicas) {
    std::vector<MissingReplicas> all;
    all.reserve(points.size());
    for (std::uint32_t point = 0; point < points.size(); ++point)
      all.push_back({point, {0, replicas}});
    return all;
  }

  static double size_of(const Held& held) { return static_cast<double>(held.task.range.size()); }
  [[nodiscard]] double warps_of(const Held& held) const {
    return costs_[held.task.point].gpu_warps * size_of(held);
  }
  [[nodiscard]] bool is_gpu(std::uint32_t worker) const { return worker >= threads_; }
  [[nodiscard]] Clock::time_point clock() const {
    return Clock::time_point(duration_cast<Clock::duration>(std::chrono::duration<double>(now_)));
  }
  [[nodiscard]] std::uint64_t unfinished(std::uint32_t worker, const Held& held) const {
    return is_gpu(worker) ? held.task.range.size()
                          : static_cast<std::uint64_t>(std::ceil(held.work / held.each - 1e-9));
  }

  Reply ask(std::uint32_t worker, Message message) {
    message.worker = worker;
    message.effort = std::exchange(members_[worker].unreported, {});
    const Reply reply = dispatcher_.answer(message);
    is_over_ = is_over_ || reply.stop;
    return reply;
  }

  /// Returns the seconds that it takes.
  double begin(std::uint32_t worker, const Task& task) {
    const auto size = static_cast<double>(task.range.size());
    double each = costs_[task.point].seconds;
    if (task.was_returned)
      each = std::prev(returned_.upper_bound({task.point, task.range.first}))->second;
    members_[worker].batches.push_back({task, each * size, each});
    return task.was_returned ? kHandOverSeconds : 0;
  }

  void give_back(std::uint32_t worker, std::uint64_t count) {
    std::vector<Held>& batches = members_[worker].batches;
    const auto held = std::ranges::max_element(batches, {}, &Held::work);
    const std::uint64_t left = unfinished(worker, *held);
    count = std::min(count, left);
    const double each =
        is_gpu(worker) || count == left ? held->work / static_cast<double>(left) : held->each;
    const Task tail{held->task.point, {held->task.range.end - count, held->task.range.end}};
    returned_.erase(returned_.lower_bound({tail.point, tail.range.first}),
                    returned_.lower_bound({tail.point, tail.range.end}));
    returned_[{tail.point, tail.range.first}] = each;
    held->task.share *= 1 - static_cast<double>(count) / size_of(*held);
    held->task.range.end -= count;
    held->work -= each * static_cast<double>(count);
    if (count == left) {
      members_[worker].unreported.replicas += held->task.range.size();
      batches.erase(held);
    }
    ask(worker, {.returned = tail});
  }

  void take_turn(std::uint32_t worker) {
    Member& member = members_[worker];
    if (member.slice_work > 0)
      member.speedometer.add(std::exchange(member.slice_work, 0), member.slice_warps, clock());
    double delay = 0;
    while (!is_over_) {
      const Speedometer::Reading reading = member.speedometer.reading();
      Load load{.speed = reading.speed, .warps = reading.warps};
      double share = 0;
      double warps = 0;
      for (const Held& held : member.batches) {
        load.replicas += unfinished(worker, held);
        load.work += held.work;
        share += held.task.share;
        warps += warps_of(held);
      }
      const bool is_hungry = is_gpu(worker) && share < 0.99 && warps < 128 * kMultiprocessors;
      const Reply reply = ask(worker, {.load = load, .wants = is_hungry || member.batches.empty()});
      if (reply.task) {
        delay = std::max(delay, begin(worker, *reply.task));
      } else if (reply.give_back != 0 && !member.batches.empty()) {
        give_back(worker, reply.give_back);
        delay = kHandOverSeconds;
      } else {
        break;
      }
    }
    member.is_resting = member.batches.empty();
    if (member.is_resting && !is_gpu(worker)) ++idle_threads_;
    if (member.is_resting) return is_over_ ? void() : poll();
    turns_.emplace(now_ + delay + (is_gpu(worker) ? gpu_slice(member) : thread_slice(member)),
                   worker);
  }

  /// Counts a batch's work down, and stores the batch if that ends it.
  static void work_on(Member& member, Held& held, double work) {
    work = std::min(work, held.work);
    held.work -= work;
    member.slice_work += work;
    member.unreported.work += work;
    if (held.work < 1e-12) member.unreported.replicas += held.task.range.size();
  }

  static void drop_finished(Member& member) {
    std::erase_if(member.batches, [](const Held& held) { return held.work < 1e-12; });
  }

  double thread_slice(Member& member) const {
    Held& held = member.batches.front();
    const Cost& cost = costs_[held.task.point];
    // Idle threads help with a library.
    const double most_helpers = cost.state_bytes > 0 ? cost.seconds / cost.seconds_alone : 1;
    const double speed =
        std::min<double>(most_helpers, 1.0 * threads_ / (threads_ - idle_threads_)) / error_;
    const double seconds = std::min(kSliceSeconds, held.work / speed);
    work_on(member, held, seconds * speed);
    drop_finished(member);
    return seconds;
  }

  double gpu_slice(Member& member) const {
    double seconds = 0;
    for (bool is_first = true; seconds < kSliceSeconds - 1e-9 && !member.batches.empty();
         is_first = false) {
      double warps = 0;
      for (const Held& held : member.batches) warps += warps_of(held);
      if (is_first) member.slice_warps = warps;
      const double of_warp = std::min(gpu_->warp_speed, gpu_->full_speed / warps) / error_;
      double step = kSliceSeconds - seconds;
      for (const Held& held : member.batches)
        step = std::min(step, held.work / (of_warp * warps_of(held)));
      for (Held& held : member.batches) work_on(member, held, step * of_warp * warps_of(held));
      drop_finished(member);
      seconds += step;
    }
    return seconds;
  }

  void poll() {
    if (gpu_ && !gpu_ready_ && dispatcher_.could_use_gpu()) {
      gpu_ready_ = now_ + gpu_->start;
      members_.emplace_back().is_resting = true;
    }
    if (gpu_ready_ && now_ >= *gpu_ready_ && !std::exchange(has_gpu_joined_, true))
      dispatcher_.add_worker({0, 0, 0, kMultiprocessors});
    if (has_gpu_joined_ && members_.back().is_resting) wake(threads_, 1);
    for (std::uint32_t worker = 0; worker < threads_ && idle_threads_ != 0; ++worker) {
      if (!members_[worker].is_resting) continue;
      if (!wake(worker, idle_threads_)) return;
      --idle_threads_;
    }
  }

  bool wake(std::uint32_t worker, std::uint32_t idle) {
    const Reply reply = ask(worker, {.wants = true, .idle = idle});
    if (!reply.task) return false;
    members_[worker].is_resting = false;
    members_[worker].speedometer.start(clock());
    turns_.emplace(now_ + begin(worker, *reply.task), worker);
    return true;
  }

  Dispatcher dispatcher_;
  std::optional<MadeUpGpu> gpu_;
  double error_;
  std::uint32_t threads_;
  std::uint32_t idle_threads_ = 0;
  std::vector<Cost> costs_;
  std::vector<Member> members_;
  std::multimap<double, std::uint32_t> turns_;
  /// The work that each returned replica still needs, by point and by first replica.
  std::map<std::pair<std::uint32_t, std::uint64_t>, double> returned_;
  std::optional<double> gpu_ready_;
  bool has_gpu_joined_ = false;
  bool is_over_ = false;
  double now_ = 0;
};

}  // namespace eastsim::test
