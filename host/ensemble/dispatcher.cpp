#include "ensemble/dispatcher.hpp"

#include <algorithm>
#include <cmath>

#include "engine/engines.hpp"
#include "ensemble/forecast.hpp"

namespace eastsim {
namespace {

/// Shorter batches would spend a noticeable share of their time on their file.
constexpr double kShortestBatchSeconds = 0.05;

/// A batch is what a crash can lose, so it is short unless that would make too many files.
constexpr double kUsualBatchSeconds = 0.5;
constexpr double kUsualFiles = 2000;

}  // namespace

Dispatcher::Dispatcher(const std::vector<Point>& points, const std::vector<Missing>& missing,
                       unsigned workers)
    : workers_(workers) {
  for (const Missing& part : missing) {
    const Setup& setup = points[part.point].setup;
    const Cost cost = cost_of(setup);
    backlogs_.push_back({part, cost.seconds, replica_bytes(setup), cost.fills_vectors});
    all_work_ += backlogs_.back().seconds * static_cast<double>(part.range.size());
    replicas_ += part.range.size();
  }
  work_waiting_ = all_work_;
  std::ranges::stable_sort(backlogs_, std::greater(), &Backlog::seconds);
}

Task Dispatcher::carve(const BatchWish& wish) {
  Backlog& backlog = backlogs_.front();
  store::Range& rest = backlog.missing.range;
  const double fair_work = all_work_ / workers_;
  // Batches shrink as the work runs out, so that the workers finish together.
  const double seconds = std::clamp(work_waiting_ / workers_ / 3, kShortestBatchSeconds,
                                    std::max(kUsualBatchSeconds, all_work_ / kUsualFiles));
  const double wanted = std::max(
      {seconds / backlog.seconds, backlog.fills_vectors, static_cast<double>(wish.replicas)});
  const double most = std::min({wanted, fair_work / backlog.seconds, kBatchBytes / backlog.bytes});
  const auto left = static_cast<double>(rest.size());
  const double size = std::ceil(left / std::ceil(left / std::ceil(most)));
  const Task task{backlog.missing.point,
                  {rest.first, rest.first + static_cast<std::uint64_t>(size)},
                  size * backlog.seconds / fair_work};
  work_waiting_ -= size * backlog.seconds;
  rest.first = task.range.end;
  if (rest.empty()) backlogs_.pop_front();
  return task;
}

Reply Dispatcher::answer(const Message& message) {
  const std::lock_guard lock(mutex_);
  effort_.events += message.effort.events;
  effort_.replicas += message.effort.replicas;
  effort_.work += message.effort.work;
  effort_.work_resumed += message.effort.work_resumed;
  if (message.effort.tables) effort_.tables = message.effort.tables;
  stop_ = stop_ || message.stop;
  if (message.leaving) ++gone_;
  if (stop_ || !message.wants || backlogs_.empty()) return {std::nullopt, stop_};
  return {carve(*message.wants), false};
}

bool Dispatcher::all_have_left() const {
  const std::lock_guard lock(mutex_);
  return gone_ == workers_;
}

RunProgress Dispatcher::progress() const {
  const std::lock_guard lock(mutex_);
  const double to_do = all_work_ - effort_.work_resumed;
  return {.share = to_do > 0 ? std::min(1.0, effort_.work / to_do) : 1,
          .events = effort_.events,
          .replicas_done = effort_.replicas,
          .replicas = replicas_,
          .tables = effort_.tables.value_or(0)};
}

}  // namespace eastsim
