#include "run/schedule/batch.hpp"

#include <algorithm>
#include <utility>

#include "engines/registry.hpp"
#include "store/files/batch.hpp"
#include "store/files/checkpoint.hpp"
#include "store/files/flip_log.hpp"

namespace eastsim {

Batch::Batch(const RunContext& run, const Task& task)
    : run_(run), point_(run.points[task.point]), task_(task), cost_(cost_of(point_.setup)) {
  replicas_.reserve(task.range.size());
  for (std::uint64_t index = task.range.first; index < task.range.end; ++index)
    replicas_.push_back(start_replica(point_.setup, index));
  // Other processes may have cut the replicas into other batches. Any saved state leads to the same
  // end, so the furthest is taken.
  checkpoints().prepare();
  for (const store::Range& range : checkpoints().ranges()) {
    const store::Range shared = overlap(range, task.range);
    if (shared.empty()) continue;
    std::vector<Replica> saved =
        store::read_checkpoint(checkpoints().path(range), point_.setup, range);
    for (std::uint64_t index = shared.first; index < shared.end; ++index) {
      Replica& mine = replicas_[index - task.range.first];
      Replica& theirs = saved.at(index - range.first);
      if (theirs.progress.step > mine.progress.step &&
          store::is_flip_log_whole(flip_log(index), point_.setup, theirs.tallies))
        mine = std::move(theirs);
    }
  }
}

bool Batch::done() const { return std::ranges::all_of(replicas_, &Replica::done); }

double Batch::share_done(const Replica& replica) const {
  return static_cast<double>(replica.progress.events + replica.events_on_device) /
         (1 + cost_.events);
}

double Batch::work_of(std::uint64_t events) const {
  return cost_.seconds * static_cast<double>(events) / (1 + cost_.events);
}

double Batch::work_left() const {
  double shares = 0;
  for (const Replica& replica : replicas_) {
    // A replica that has outlasted its estimate is likely to go on for a while.
    if (!replica.done()) shares += std::max(1 - share_done(replica), share_done(replica) / 4);
  }
  return shares * cost_.seconds;
}

double Batch::seconds_since_saved() const { return seconds_since(saved_at_); }

WorkDone Batch::take_effort() {
  WorkDone all;
  for (const Replica& replica : replicas_) {
    all.events += replica.progress.events + replica.events_on_device;
    all.work += cost_.seconds * (replica.done() ? 1 : std::min(share_done(replica), 0.99));
  }
  const WorkDone before = std::exchange(counted_, all);
  return {.events = all.events - before.events, .work = all.work - before.work};
}

void Batch::checkpoint() {
  save(task_.range, replicas_);
  saved_at_ = Clock::now();
}

Task Batch::split_off(std::size_t place) {
  EASTSIM_EXPECT(place < replicas_.size());
  const Task tail{task_.point, {task_.range.first + place, task_.range.end}};
  save(tail.range, std::span(replicas_).subspan(place));
  task_.share *= static_cast<double>(place) / static_cast<double>(replicas_.size());
  task_.range.end = tail.range.first;
  replicas_.erase(replicas_.begin() + static_cast<std::ptrdiff_t>(place), replicas_.end());
  take_effort();
  return tail;
}

void Batch::store() const {
  EASTSIM_EXPECT(done());
  store::write_batch(run_.folder.batches(point_.name, run_.seed).path(task_.range), replicas_);
  remove_checkpoints_inside(task_.range, true);
}

fs::path Batch::flip_log(std::uint64_t replica) const {
  return run_.folder.flip_log(point_.name, run_.seed, replica);
}

store::FileSeries Batch::checkpoints() const {
  return run_.folder.checkpoints(point_.name, run_.seed);
}

void Batch::save(const store::Range& range, std::span<const Replica> replicas) const {
  if (std::ranges::all_of(replicas, [](const Replica& r) { return r.progress.step == 0; })) return;
  store::write_checkpoint(checkpoints().path(range), replicas);
  remove_checkpoints_inside(range, false);
}

void Batch::remove_checkpoints_inside(const store::Range& range, bool itself) const {
  const store::FileSeries series = checkpoints();
  std::error_code ignored;
  for (const store::Range& old : series.ranges()) {
    if (overlap(old, range) == old && (itself || old != range))
      fs::remove(series.path(old), ignored);
  }
}

}  // namespace eastsim
