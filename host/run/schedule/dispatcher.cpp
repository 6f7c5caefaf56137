#include "run/schedule/dispatcher.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/row.hpp"
#include "engines/registry.hpp"
#include "run/schedule/batch.hpp"
#include "run/schedule/queue_order.hpp"

namespace eastsim {
namespace {

/// Shorter batches would spend a noticeable share of their time on their file.
constexpr double kShortestBatchSeconds = 0.05;

/// A batch is what a crash can lose, so it is short unless that would make too many files.
constexpr double kUsualBatchSeconds = 0.5;
constexpr double kUsualFiles = 2000;

/// A GPU holds many batches at once, and smaller ones would only make more files.
constexpr double kLeastForGpu = 256;

/// A takeover waits for the busy worker's slice to end, and goes through a file.
constexpr double kTakeoverSeconds = 0.4;
/// Work moves only if that gains this factor, because speeds are noisy and work should not go to
/// and fro.
constexpr double kLeastGain = 1.5;
/// A GPU that has not been measured is given a try, if the run can spare a second.
constexpr double kTrialSeconds = 5;
/// A GPU with room to spare advances all its replicas at once, so it gives up only this many
/// seconds of work at a time.
constexpr double kTakenFromGpuSeconds = 2;

}  // namespace

/// If a core seems far from the nominal speed, it is the estimate of the work that is wrong.
double Dispatcher::WorkerState::speed() const {
  if (load.speed == 0) return 1;
  return is_gpu() ? load.speed : std::clamp(load.speed, 0.1, 10.0);
}

/// Any idle thread may take them, even the one that returned them, because one thread asks for all.
bool Dispatcher::Reservation::admits(const WorkerState& worker) const {
  return worker.load.replicas == 0 && for_gpu == worker.is_gpu() &&
         (!for_gpu || returned_by != &worker);
}

Dispatcher::Dispatcher(const std::vector<Point>& points,
                       const std::vector<MissingReplicas>& missing,
                       const std::vector<WorkerPlace>& places) {
  for (const Point& point : points) {
    const Cost cost = cost_of(point.setup);
    costs_.push_back({cost.seconds, replica_bytes(point.setup), cost.fills_vectors});
  }
  for (const WorkerPlace& place : places) {
    all_speed_ += workers_.emplace_back(WorkerState{place}).speed();
    if (place.device) ++gpus_;
  }
  std::vector<PointWork> work(points.size());
  for (const MissingReplicas& part : missing) {
    const double total = costs_[part.point].work * static_cast<double>(part.range.size());
    work[part.point] = {costs_[part.point].work, work[part.point].total + total};
    all_work_ += total;
    replicas_ += part.range.size();
    backlogs_.push_back({part});
  }
  work_waiting_ = all_work_;
  std::vector<std::size_t> turns(points.size());
  std::size_t turn = 0;
  for (const std::uint32_t point : order_of_points(work, all_speed_, gpus_ != 0))
    turns[point] = turn++;
  std::ranges::stable_sort(backlogs_, {}, [&](const Backlog& b) { return turns[b.missing.point]; });
}

std::optional<Task> Dispatcher::take_task(WorkerState& worker) {
  const auto backlog = std::ranges::find_if(
      backlogs_, [&](const Backlog& b) { return !b.reservation || b.reservation->admits(worker); });
  if (backlog == backlogs_.end()) return std::nullopt;
  store::Range& rest = backlog->missing.range;
  const ReplicaCost& cost = costs_[backlog->missing.point];
  const double speed = worker.speed();
  // A GPU is slow until it is full, so its speed cannot say how much it should have.
  const double fair_work =
      all_work_ * (worker.is_gpu() ? 1.0 / static_cast<double>(gpus_) : speed / all_speed_);
  // Batches shrink as the work runs out, so that the workers finish together.
  const double work =
      std::clamp(work_waiting_ * speed / all_speed_ / 3, kShortestBatchSeconds * speed,
                 std::max(kUsualBatchSeconds * speed, all_work_ / kUsualFiles));
  const double wanted =
      std::max(work / cost.work, worker.is_gpu() ? kLeastForGpu : cost.fills_vectors);
  const double most = std::min({wanted, fair_work / cost.work, kBatchBytes / cost.bytes});
  const auto left = static_cast<double>(rest.size());
  const double size = std::ceil(left / std::ceil(left / std::ceil(most)));
  const Task task{backlog->missing.point,
                  {rest.first, rest.first + static_cast<std::uint64_t>(size)},
                  size * cost.work / fair_work,
                  backlog->was_returned};
  EASTSIM_ASSERT(!task.range.empty() && task.range.end <= rest.end);
  work_waiting_ -= size * cost.work;

  if (worker.is_gpu()) worker.given.push_back({task.point, task.range});
  rest.first = task.range.end;
  if (rest.empty()) backlogs_.erase(backlog);
  return task;
}

void Dispatcher::plan_takeover(const WorkerState& taker, std::uint32_t idle) {
  const auto seconds_left = [&](const WorkerState& m) {
    // One core gains nothing by handing its only replica to another.
    const bool can_give =
        m.load.speed > 0 && m.load.replicas > (m.is_gpu() || taker.is_gpu() ? 0 : 1);
    return can_give ? m.load.work / m.speed() : 0;
  };
  WorkerState& last = *std::ranges::max_element(workers_, {}, seconds_left);
  if (last.takeover.state != Takeover::State::none || seconds_left(last) == 0) return;
  const auto replicas = static_cast<double>(last.load.replicas);
  const double each = last.load.work / replicas;
  const double alone = !taker.is_gpu()       ? each / taker.speed()
                       : taker.load.pace > 0 ? each / taker.load.pace
                                             : kTrialSeconds / kLeastGain;
  if (kTakeoverSeconds + kLeastGain * alone > seconds_left(last)) return;
  const double speed = idle * taker.speed();
  double count = std::max<double>(idle, std::floor(replicas * speed / (speed + last.speed())));
  if (last.is_gpu() && !taker.is_gpu())
    count = std::min(count, idle * std::ceil(kTakenFromGpuSeconds / alone));
  const double most = last.is_gpu() || taker.is_gpu() ? replicas : replicas - 1;
  last.takeover = {Takeover::State::planned, static_cast<std::uint64_t>(std::min(count, most)),
                   taker.is_gpu()};
}

void Dispatcher::cancel_takeovers() {
  for (Backlog& backlog : backlogs_) backlog.reservation.reset();
  for (WorkerState& worker : workers_) worker.takeover = {};
}

/// Whatever made one batch fail is likely to make the point's others fail too.
void Dispatcher::give_up_point(const Task& failed) {
  abandoned_ += failed.range.size();
  std::erase_if(backlogs_, [&](const Backlog& backlog) {
    if (backlog.missing.point != failed.point) return false;
    abandoned_ += backlog.missing.range.size();
    work_waiting_ -= costs_[failed.point].work * static_cast<double>(backlog.missing.range.size());
    return true;
  });
}

void Dispatcher::note(WorkerState& worker, const Message& message) {
  effort_.events += message.effort.events;
  effort_.replicas += message.effort.replicas;
  effort_.work += message.effort.work;
  effort_.work_resumed += message.effort.work_resumed;
  if (message.effort.tables) effort_.tables = message.effort.tables;
  worker.work_done += message.effort.work;
  stop_ = stop_ || message.stop;
  if (message.was_wrong) {
    wrong_devices_.push_back(worker.place.device_id);
    stop_ =
        stop_ || std::ranges::any_of(workers_, [&](const WorkerState& m) { return is_suspect(m); });
  }
  if (const std::optional<Task>& task = message.returned) {
    backlogs_.push_front({{task->point, task->range}, true});
    if (worker.takeover.state != Takeover::State::none)
      backlogs_.front().reservation = {&worker, worker.takeover.for_gpu};
    work_waiting_ += costs_[task->point].work * static_cast<double>(task->range.size());
  }
  if (message.failed) give_up_point(*message.failed);
  if (message.load) {
    all_speed_ -= worker.speed();
    worker.load = *message.load;
    all_speed_ += worker.speed();

    if (worker.takeover.state == Takeover::State::asked) worker.takeover = {};
  }
  if (!message.leaving) return;
  ++gone_;
  all_speed_ -= worker.speed();
  worker.load = {};
  if (!worker.is_gpu()) return;
  --gpus_;
  // That worker may have been the only one of its kind that could take work over.
  cancel_takeovers();
}

Reply Dispatcher::answer(const Message& message) {
  const std::lock_guard lock(mutex_);
  WorkerState& worker = workers_.at(message.worker);
  note(worker, message);
  if (stop_ || effort_.replicas + abandoned_ == replicas_) return {.stop = true};
  if (const std::optional<Task> task = message.wants ? take_task(worker) : std::nullopt)
    return {task};
  if (message.idle != 0 && backlogs_.empty()) plan_takeover(worker, message.idle);
  if (worker.takeover.state != Takeover::State::planned || !message.load || message.returned)
    return {};
  worker.takeover.state = Takeover::State::asked;
  return {.give_back = worker.takeover.replicas};
}

bool Dispatcher::is_suspect(const WorkerState& worker) const {
  return !worker.given.empty() && std::ranges::count(wrong_devices_, worker.place.device_id) != 0;
}

std::vector<std::uint64_t> Dispatcher::wrong_devices() const {
  const std::lock_guard lock(mutex_);
  return wrong_devices_;
}

std::vector<MissingReplicas> Dispatcher::suspects() const {
  const std::lock_guard lock(mutex_);
  std::vector<MissingReplicas> all;
  for (const WorkerState& worker : workers_) {
    if (is_suspect(worker)) all.insert(all.end(), worker.given.begin(), worker.given.end());
  }
  return all;
}

bool Dispatcher::all_have_left() const {
  const std::lock_guard lock(mutex_);
  return gone_ == workers_.size();
}

RunProgress Dispatcher::progress() const {
  const std::lock_guard lock(mutex_);
  const double to_do = all_work_ - effort_.work_resumed;
  return {.share = to_do > 0 ? std::clamp(effort_.work / to_do, 0.0, 1.0) : 1,
          .events = effort_.events,
          .replicas_done = effort_.replicas,
          .replicas = replicas_,
          .tables = effort_.tables.value_or(0)};
}

Table Dispatcher::shares() const {
  const std::lock_guard lock(mutex_);
  Table table{"shares", {"worker", "share"}};
  if (!(effort_.work > 0)) return table;
  const auto share_of = [&](const WorkerState& worker) {
    return std::max(0.0, worker.work_done / effort_.work);
  };
  double on_cpus = 0;
  for (const WorkerState& worker : workers_) on_cpus += worker.is_gpu() ? 0 : share_of(worker);
  if (!std::ranges::all_of(workers_, &WorkerState::is_gpu))
    add_row(table, {{"worker", "CPU"}, {"share", on_cpus}});
  for (const WorkerState& worker : workers_) {
    if (!worker.is_gpu()) continue;
    const std::string rank =
        workers_.back().place.rank == 0 ? "" : fmt::format(" of rank {}", worker.place.rank);
    add_row(table, {{"worker", fmt::format("GPU {}{}", *worker.place.device, rank)},
                    {"share", share_of(worker)}});
  }
  return table;
}

}  // namespace eastsim
