// The dispatcher's rules for moving replicas from a busy worker to an idle one.
#include <algorithm>
#include <cmath>

#include "run/schedule/dispatcher.hpp"

namespace eastsim {
namespace {

/// A takeover waits for the busy worker's slice to end, and goes through a file.
constexpr double kTakeoverSeconds = 0.4;
/// Work moves only if that gains this factor, because speeds are noisy and work should not go to
/// and fro.
constexpr double kLeastGain = 1.5;

/// A GPU with room to spare advances all its replicas at once, so it gives up only this many
/// seconds of work at a time.
constexpr double kTakenFromGpuSeconds = 2;

}  // namespace

/// Any idle thread may take them, even the one that returned them, because one thread asks for all.
bool Dispatcher::Reservation::admits(const WorkerState& worker) const {
  return for_gpu == worker.is_gpu() &&
         (for_gpu ? returned_by != &worker : worker.load.replicas == 0);
}

/// Whether a GPU that has been promised `promised` work would end a worker's replicas sooner.
bool Dispatcher::would_gain(const WorkerState& gpu, const WorkerState& giver, double promised,
                            double delay) const {
  if (giver.load.speed == 0 || giver.load.replicas == 0) return false;
  const GpuSpeed& speed = gpu.gpu_speed;
  const double each = giver.work_of_replica();
  const double alone = each / (speed.of_warp() * costs_[giver.latest_point].gpu_warps);
  const double taken = each * static_cast<double>(giver.replicas_for_gpu());
  const double seconds = std::max(alone, (promised + taken) / speed.when_full());
  return delay + kTakeoverSeconds + kLeastGain * seconds < giver.seconds_left();
}

/// A run ends only with its last worker, so a GPU takes over from all the late ones at once.
void Dispatcher::plan_takeovers_by_gpu(const WorkerState& gpu) {
  std::vector<WorkerState*> givers;
  for (WorkerState& worker : workers_) {
    if (worker.takeover.state != Takeover::State::none && worker.takeover.for_gpu) return;
    if (worker.takeover.state == Takeover::State::none) givers.push_back(&worker);
  }
  std::ranges::stable_sort(givers, std::greater(), &WorkerState::seconds_left);
  double promised = 0;
  for (WorkerState* giver : givers) {
    if (!would_gain(gpu, *giver, promised, 0)) continue;
    giver->takeover = {Takeover::State::planned, giver->replicas_for_gpu(), true};
    promised += giver->work_of_replica() * static_cast<double>(giver->replicas_for_gpu());
  }
}

void Dispatcher::plan_takeover_by_threads(const WorkerState& taker, std::uint32_t idle) {
  const auto seconds_left = [](const WorkerState& giver) {
    // One core gains nothing by handing its only replica to another.
    return giver.is_gpu() || giver.load.replicas > 1 ? giver.seconds_left() : 0;
  };
  WorkerState& last = *std::ranges::max_element(workers_, {}, seconds_left);
  if (last.takeover.state != Takeover::State::none || seconds_left(last) == 0) return;

  const auto replicas = static_cast<double>(last.load.replicas);
  const double alone = last.work_of_replica() / taker.speed();
  if (kTakeoverSeconds + kLeastGain * alone > seconds_left(last)) return;

  // A GPU gives work to all threads at once, since the others will soon be idle too.
  const Cores takers = last.is_gpu() ? cores() : Cores{1.0 * idle, idle * taker.speed()};
  const double share = takers.speed / (takers.speed + last.speed());
  const double to_balance = (last.load.work + takers.work) * share - takers.work;
  double count = std::max<double>(idle, std::floor(to_balance / last.work_of_replica()));
  if (last.is_gpu())
    count = std::min(count, takers.count * std::ceil(kTakenFromGpuSeconds / alone));
  const double most = last.is_gpu() ? replicas : replicas - 1;
  last.takeover = {Takeover::State::planned, static_cast<std::uint64_t>(std::min(count, most))};
}

void Dispatcher::cancel_takeovers() {
  for (Backlog& backlog : backlogs_) backlog.reservation.reset();
  for (WorkerState& worker : workers_) worker.takeover = {};
}

}  // namespace eastsim
