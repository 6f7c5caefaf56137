#include "ensemble/worker.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "engine/engines.hpp"
#include "store/batch.hpp"
#include "store/checkpoint.hpp"

namespace eastsim {
namespace {

/// Short enough to stop within the second that mpirun allows after a signal.
constexpr double kSliceSeconds = 0.2;

void remove_checkpoints_inside(const store::FileSeries& series, const store::Range& range,
                               bool itself) {
  std::error_code ignored;
  for (const store::Range& old : series.ranges()) {
    if (overlap(old, range) == old && (itself || old != range))
      fs::remove(series.path(old), ignored);
  }
}

}  // namespace

void Worker::run() {
  try {
    while (take_batches() && !batches_.empty() && advance()) {
      store_finished();
      checkpoint(run_.checkpoint_every);
    }
  } catch (...) {
    const std::exception_ptr first = std::current_exception();
    try {
      store_finished();
      checkpoint(0);
    } catch (const std::exception&) {
      // The first failure is the one that explains this one.
    }
    std::rethrow_exception(first);
  }
  checkpoint(0);
}

/// False if it was told to stop while the driver built tables.
bool Worker::advance() {
  struct Stopped {};
  std::mutex mutex;
  double built = 0;
  Clock::time_point told = Clock::now();
  const auto building = [&](double more) {
    const std::lock_guard lock(mutex);
    built = std::min(0.99, built + more);
    if (Clock::now() - told < std::chrono::milliseconds(50)) return;
    unreported_.tables = 0;
    if (links_.ask({{.tables = std::max(built, 1e-3)}}).stop) throw Stopped();
    told = Clock::now();
  };
  const std::chrono::duration<double> slice(std::min(kSliceSeconds, run_.checkpoint_every));
  try {
    driver_.advance(unfinished_, {Clock::now() + duration_cast<Clock::duration>(slice),
                                  links_.threads(), building});
  } catch (const Stopped&) {
    return false;
  }
  return true;
}

/// False if it is time to stop.
bool Worker::take_batches() {
  for (;;) {
    unfinished_.clear();
    std::size_t bytes = 0;
    double share = 0;
    for (Batch& batch : batches_) {
      for (Replica& replica : batch.replicas) {
        if (!replica.done()) unfinished_.push_back(&replica);
      }
      bytes += batch.replicas.size() * batch.replicas.front().setup->bytes();
      share += batch.task.share;
    }
    const bool hungry = share < 0.99 && driver_.wants_more(unfinished_.size(), bytes);
    const Reply reply = ask(hungry || batches_.empty() ? std::optional(wish_) : std::nullopt);
    if (!reply.task) return !reply.stop;
    begin(*reply.task);
    // A checkpoint can hold replicas that are all finished.
    store_finished();
  }
}

void Worker::begin(const Task& task) {
  Batch batch{task, {}, Clock::now()};
  batch.replicas.reserve(task.range.size());
  for (std::uint64_t index = task.range.first; index < task.range.end; ++index) {
    batch.replicas.push_back(start_replica(run_.points[task.point].setup, index));
  }
  resume(batch);
  batch.counted = effort_of(batch);
  unreported_.work_resumed += batch.counted.work;
  batches_.push_back(std::move(batch));
}

/// Earlier runs may have cut the replicas into other batches. Any saved state leads to the same
/// end, so the furthest is taken.
void Worker::resume(Batch& batch) const {
  const Point& point = run_.points[batch.task.point];
  const store::FileSeries series = run_.folder.checkpoints(point.name, run_.seed);
  for (const store::Range& range : series.ranges()) {
    const store::Range shared = overlap(range, batch.task.range);
    if (shared.empty()) continue;
    std::vector<Replica> saved = store::read_checkpoint(series.path(range), point.setup, range);
    for (std::uint64_t index = shared.first; index < shared.end; ++index) {
      Replica& mine = batch.replicas[index - batch.task.range.first];
      Replica& theirs = saved.at(index - range.first);
      if (theirs.progress.step > mine.progress.step) mine = std::move(theirs);
    }
  }
}

Effort Worker::effort_of(const Batch& batch) const {
  const Cost cost = cost_of(run_.points[batch.task.point].setup);
  Effort effort;
  for (const Replica& replica : batch.replicas) {
    effort.events += replica.progress.events;
    const double guess = static_cast<double>(replica.progress.events) / (1 + cost.events);
    effort.work += replica.done() ? 1 : std::min(guess, 0.99);
  }
  effort.work *= cost.seconds;
  return effort;
}

/// Only whole batches are stored: the first replicas of a batch to finish are not a fair sample.
void Worker::store_finished() {
  for (auto batch = batches_.begin(); batch != batches_.end();) {
    const Effort before = std::exchange(batch->counted, effort_of(*batch));
    unreported_.events += batch->counted.events - before.events;
    unreported_.work += batch->counted.work - before.work;
    if (!std::ranges::all_of(batch->replicas, &Replica::done)) {
      ++batch;
      continue;
    }
    const std::string& point = run_.points[batch->task.point].name;
    const store::Range& range = batch->task.range;
    store::write_batch(run_.folder.batches(point, run_.seed).path(range), batch->replicas);
    remove_checkpoints_inside(run_.folder.checkpoints(point, run_.seed), range, true);
    unreported_.replicas += range.size();
    batch = batches_.erase(batch);
  }
}

void Worker::checkpoint(double older_than_seconds) {
  for (Batch& batch : batches_) {
    const std::chrono::duration<double> age = Clock::now() - batch.saved_at;
    const bool begun = std::ranges::any_of(
        batch.replicas, [](const Replica& replica) { return replica.progress.step != 0; });
    if (age.count() < older_than_seconds || !begun) continue;
    const store::FileSeries series =
        run_.folder.checkpoints(run_.points[batch.task.point].name, run_.seed);
    store::write_checkpoint(series.path(batch.task.range), batch.replicas);
    remove_checkpoints_inside(series, batch.task.range, false);
    batch.saved_at = Clock::now();
  }
}

Reply Worker::ask(std::optional<BatchWish> wants) {
  return links_.ask({std::exchange(unreported_, {}), wants});
}

}  // namespace eastsim
