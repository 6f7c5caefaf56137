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

/// Loads are reported once in a slice, so a time that follows from them can be out by this much.
constexpr double kReportSeconds = 0.3;

/// What is assumed of a GPU that has not been looked for yet.
constexpr int kMultiprocessorsOfLargeGpu = 132;

}  // namespace

/// If a core seems far from the nominal speed, it is the estimate of the work that is wrong.
double Dispatcher::WorkerState::speed() const {
  if (load.speed == 0) return 1;
  return is_gpu() ? load.speed : std::clamp(load.speed, 0.1, 10.0);
}

Dispatcher::Dispatcher(const std::vector<Point>& points,
                       const std::vector<MissingReplicas>& missing,
                       const std::vector<WorkerPlace>& places) {
  for (const Point& point : points) {
    const Cost cost = cost_of(point.setup);
    costs_.push_back(
        {cost.seconds, replica_bytes(point.setup), cost.fills_vectors, cost.gpu_warps});
  }
  for (const WorkerPlace& place : places) enrol(place);
  for (const MissingReplicas& part : missing) {
    all_work_ += costs_[part.point].work * static_cast<double>(part.range.size());
    replicas_ += part.range.size();
    backlogs_.push_back({part});
  }
  work_waiting_ = all_work_;
  order_backlogs();
}

void Dispatcher::enrol(const WorkerPlace& place) {
  all_speed_ += workers_.emplace_back(WorkerState{place}).speed();
  if (place.device) ++gpus_;
}

void Dispatcher::order_backlogs() {
  std::vector<PointWork> work(costs_.size());
  for (const Backlog& backlog : backlogs_) {
    const auto& [point, range] = backlog.missing;
    work[point].replica = costs_[point].work;
    work[point].total += costs_[point].work * static_cast<double>(range.size());
  }
  std::vector<std::size_t> turns(costs_.size());
  std::size_t turn = 0;
  for (const std::uint32_t point : order_of_points(work, all_speed_, gpus_ != 0))
    turns[point] = ++turn;
  std::ranges::stable_sort(backlogs_, {}, [&](const Backlog& backlog) {
    return backlog.was_returned ? 0 : turns[backlog.missing.point];
  });
}

std::uint32_t Dispatcher::add_worker(const WorkerPlace& place) {
  const std::lock_guard lock(mutex_);
  enrol(place);
  order_backlogs();
  return static_cast<std::uint32_t>(workers_.size() - 1);
}

Dispatcher::Cores Dispatcher::cores() const {
  Cores all;
  for (const WorkerState& worker : workers_) {
    if (worker.is_gpu() || worker.has_left) continue;
    all = {all.count + 1, all.speed + worker.speed(), all.work + worker.load.work};
  }
  return all;
}

/// The most replicas that a GPU would end, after `delay`, before the cores have ended all the rest.
double Dispatcher::most_for_gpu(const WorkerState& gpu, const Backlog& backlog, const Cores& beside,
                                double delay) const {
  if (backlog.reservation) return backlog.reservation->admits(gpu) ? HUGE_VAL : 0;
  if (beside.count == 0) return HUGE_VAL;
  const ReplicaCost& cost = costs_[backlog.missing.point];
  const GpuSpeed& speed = gpu.gpu_speed;
  const double spare = (work_waiting_ + beside.work) / beside.speed - delay;
  const double saved = cost.work / beside.speed;
  const double alone = speed.margin() * cost.work / (speed.of_warp() * cost.gpu_warps);
  const double for_work = speed.margin() / speed.when_full();
  return std::floor(std::min((spare - alone) / saved,
                             (spare - for_work * gpu.load.work) / (saved + for_work * cost.work)));
}

bool Dispatcher::could_use_gpu() const {
  const std::lock_guard lock(mutex_);
  const Cores beside = cores();
  if (stop_ || beside.count == 0) return false;
  WorkerState gpu{{.device = 0, .multiprocessors = kMultiprocessorsOfLargeGpu}};
  gpu.gpu_speed.set_core_speed(beside.speed / beside.count);
  return std::ranges::any_of(backlogs_,
                             [&](const Backlog& backlog) {
                               return !backlog.reservation &&
                                      most_for_gpu(gpu, backlog, beside, kGpuStartSeconds) >= 1;
                             }) ||
         std::ranges::any_of(workers_, [&](const WorkerState& giver) {
           return would_gain(gpu, giver, 0, kGpuStartSeconds);
         });
}

std::optional<Task> Dispatcher::take_task(WorkerState& worker) {
  const Cores beside = worker.is_gpu() ? cores() : Cores{};
  if (beside.count != 0) worker.gpu_speed.set_core_speed(beside.speed / beside.count);
  double allowed = HUGE_VAL;
  const auto backlog = std::ranges::find_if(backlogs_, [&](const Backlog& one) {
    if (!worker.is_gpu()) return !one.reservation || one.reservation->admits(worker);
    allowed = most_for_gpu(worker, one, beside, kReportSeconds);
    return allowed >= 1;
  });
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
  const double most = std::min({wanted, allowed, fair_work / cost.work, kBatchBytes / cost.bytes});
  const auto left = static_cast<double>(rest.size());
  const double size = std::ceil(left / std::ceil(left / std::ceil(most)));
  const Task task{backlog->missing.point,
                  {rest.first, rest.first + static_cast<std::uint64_t>(size)},
                  size * cost.work / fair_work,
                  backlog->was_returned};
  EASTSIM_ASSERT(!task.range.empty() && task.range.end <= rest.end);
  work_waiting_ -= size * cost.work;
  worker.latest_point = task.point;

  if (worker.is_gpu()) worker.given.push_back({task.point, task.range});
  rest.first = task.range.end;
  if (rest.empty()) backlogs_.erase(backlog);
  return task;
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
  effort_.flips += message.effort.flips;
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
    worker.gpu_speed.learn(worker.load);
    all_speed_ += worker.speed();

    if (worker.takeover.state == Takeover::State::asked) worker.takeover = {};
  }
  if (!message.leaving) return;
  ++gone_;
  all_speed_ -= worker.speed();
  worker.load = {};
  worker.has_left = true;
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
  if (message.idle != 0 && backlogs_.empty())
    worker.is_gpu() ? plan_takeovers_by_gpu(worker)
                    : plan_takeover_by_threads(worker, message.idle);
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

WorkDone Dispatcher::work_done() const {
  const std::lock_guard lock(mutex_);
  return effort_;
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
