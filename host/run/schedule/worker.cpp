#include "run/schedule/worker.hpp"

#include <algorithm>
#include <mutex>
#include <system_error>
#include <utility>

#include "engines/registry.hpp"
#include "model/setup/flip_estimate.hpp"
#include "platform/background.hpp"
#include "run/verify/checked_driver.hpp"

namespace eastsim {
namespace {

/// A slice is short enough to stop within the second that mpirun allows after a signal.
constexpr double kSliceSeconds = 0.2;

/// An empty GPU waits this long for further batches, so that they share its first launches.
constexpr std::chrono::milliseconds kWaitForMoreBatches(30);

}  // namespace

Worker::Worker(const RunContext& context, std::optional<int> device, double most_bytes,
               Callbacks links)
    : run_(context),
      device_(device),
      driver_(device ? checked_driver(*device) : any_engine_driver()),
      most_bytes_(most_bytes),
      links_(std::move(links)) {}

void Worker::run() {
  try {
    try {
      if (is_gpu()) start_gpu();
      is_gpu() ? work() : work_despite_failures();
    } catch (const Stopped&) {
      finish_chores();
      checkpoint(0);
      // The last chores may have completed the run.
      ask({});
    }
  } catch (const GpuWasWrong&) {
    ask({.was_wrong = true});
    throw;
  } catch (const GpuFailure&) {
    abandon();
    throw;
  } catch (...) {
    try {
      store_finished();
      checkpoint(0);
      finish_chores();
    } catch (const std::exception&) {
      // The first failure is the one that explains this one.
    }
    throw;
  }
}

/// An error of the system, such as a full disk, would hit every point alike, and so ends the run.
void Worker::work_despite_failures() {
  for (;;) {
    try {
      return work();
    } catch (const std::system_error&) {
      throw;
    } catch (const std::exception& error) {
      if (batches_.empty() && !beginning_) throw;
      drop_batches(dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "" : error.what());
    }
  }
}

/// A replica may have been left in the middle of a step, so nothing is saved.
void Worker::drop_batches(const std::string& cause) {
  std::vector<Task> tasks;
  if (beginning_) {
    tasks.push_back(*std::exchange(beginning_, std::nullopt));
  } else {
    for (const Batch& batch : batches_) tasks.push_back(batch.task());
    batches_.clear();
    driver_ = any_engine_driver();
  }
  for (const Task& task : tasks) {
    links_.fail({task.point, cause});
    ask({.failed = task});
  }
}

/// A GPU takes a while to start. It holds no replica meanwhile, and the run may end without it.
void Worker::start_gpu() {
  if (ask({}).stop) throw Stopped();
  std::map<std::string, gpu::GpuBackend> needed;
  for (const Point& point : run_.points) {
    for (const Method& method : point.setup.methods()) {
      if (!needed.contains(method.engine))
        needed.emplace(method.engine, engine_named(method.engine).gpu_backend());
    }
  }
  std::future<void> loaded = in_background([needed, device = *device_] {
    for (const auto& [engine, backend] : needed) gpu::load(backend, device);
  });
  while (!is_ready(loaded, std::chrono::milliseconds(10))) {
    if (ask({}).stop) throw Stopped();
  }
  const Point& cheapest = *std::ranges::min_element(
      run_.points, {}, [](const Point& point) { return cost_of(point.setup).table_seconds; });
  drive([&](const TimeSlice& slice) {
    loaded.get();
    driver_->prepare(cheapest.setup, slice);
  });
  chores_.emplace(run_);
}

void Worker::work() {
  speedometer_.start(Clock::now());
  for (;;) {
    take_batches();
    if (!batches_.empty()) {
      drive([&](const TimeSlice& slice) { driver_->advance(unfinished_, slice); });
      store_finished();
      checkpoint(run_.checkpoint_every);
    } else if (chores_ && chores_->has_any()) {
      chores_->wait(kWaitForMoreBatches);
    } else if (const std::optional<Task> task = links_.rest()) {
      speedometer_.start(Clock::now());
      begin(*task);
    } else {
      return;
    }
  }
}

/// Throws Stopped if it is told to stop while the driver builds tables.
void Worker::drive(const std::function<void(const TimeSlice&)>& call) {
  std::mutex mutex;
  double built = 0;
  Clock::time_point told = Clock::now();
  const auto building = [&](double more) {
    const std::lock_guard lock(mutex);
    built = std::min(0.99, built + more);
    if (Clock::now() - told < std::chrono::milliseconds(50)) return;
    unreported_.tables = 0;
    if (links_.ask({.effort = {.tables = std::max(built, 1e-3)}}).stop) throw Stopped();
    told = Clock::now();
  };
  const std::chrono::duration<double> slice(std::min(kSliceSeconds, run_.checkpoint_every));
  const auto keep_flips = [this](const Replica& replica, std::uint64_t offset,
                                 std::string_view block) {
    const auto batch = std::ranges::find(batches_, replica.setup,
                                         [](Batch& one) { return one.replicas().front().setup; });
    write_into_file(batch->flip_log(replica.progress.replica), offset, block);
  };
  try {
    call({.end = Clock::now() + duration_cast<Clock::duration>(slice),
          .threads = links_.threads(),
          .building = building,
          .keep_flips = keep_flips});
  } catch (const WrongResults& error) {
    throw GpuWasWrong(error.what());
  } catch (const std::runtime_error& error) {
    if (is_gpu()) throw GpuFailure(error.what());
    throw;
  }
}

/// The worker's load, and whether it wants more.
Message Worker::report() {
  const Speedometer::Reading reading = speedometer_.reading();
  Load load{.speed = reading.speed, .warps = reading.warps};
  std::size_t bytes = 0;
  double share = 0;
  for (Batch& batch : batches_) {
    load.replicas +=
        batch.replicas().size() - std::ranges::count_if(batch.replicas(), &Replica::done);
    load.work += batch.work_left();
    bytes += batch.bytes();
    share += batch.task().share;
  }
  for (const Task& task : chores_ ? chores_->starting() : std::vector<Task>()) {
    const Cost& cost = costs_.at(task.point);
    load.replicas += task.range.size();
    load.work += cost.seconds * static_cast<double>(task.range.size());
    bytes += held_bytes(run_.points[task.point], cost) * task.range.size();
    share += task.share;
  }
  const std::size_t on_host = bytes + (chores_ ? chores_->bytes_to_store() : 0);
  const bool hungry = share < 0.99 && static_cast<double>(on_host) < most_bytes_ &&
                      driver_->wants_more(load.replicas, bytes);
  return {.load = load, .wants = hungry || (load.replicas == 0 && on_host == 0)};
}

void Worker::take_batches() {
  collect_chores();
  for (;;) {
    const Reply reply = ask(report());
    if (reply.stop) throw Stopped();
    if (reply.task) {
      begin(*reply.task);
    } else if (reply.give_back != 0 && !batches_.empty()) {
      give_back(reply.give_back);
    } else {
      break;
    }
  }
  unfinished_.clear();
  busy_warps_ = 0;
  for (Batch& batch : batches_) {
    const std::vector<Replica*> own = unfinished_among(batch.replicas());
    unfinished_.insert(unfinished_.end(), own.begin(), own.end());
    if (is_gpu()) busy_warps_ += batch.cost().gpu_warps * static_cast<double>(own.size());
  }
}

void Worker::begin(const Task& task) {
  if (chores_) {
    if (!costs_.contains(task.point))
      costs_.emplace(task.point, cost_of(run_.points[task.point].setup));
    return chores_->start(task);
  }
  beginning_ = task;
  count_resumed_work(batches_.emplace_back(run_, task));
  beginning_.reset();
  // A checkpoint can hold replicas that are all finished.
  store_finished();
}

void Worker::count_resumed_work(Batch& batch) {
  const double found_done = batch.take_effort().work;
  if (!batch.task().was_returned) unreported_.work_resumed += found_done;
}

void Worker::collect_chores() {
  if (!chores_) return;
  BatchChores::Outcome outcome = chores_->collect();
  unreported_.replicas += outcome.replicas_stored;
  if (outcome.started.empty()) return;
  for (Batch& batch : outcome.started) count_resumed_work(batch);
  batches_.splice(batches_.end(), outcome.started);
  store_finished();
}

/// Returns the tasks that were never started.
std::vector<Task> Worker::finish_chores() {
  if (!chores_) return {};
  std::vector<Task> withdrawn = chores_->finish();
  while (chores_->has_any()) {
    collect_chores();
    chores_->finish();
  }
  return withdrawn;
}

/// Returns replicas to the queue, from the end of the batch that has most left to do.
void Worker::give_back(std::uint64_t count) {
  const auto batch = std::ranges::max_element(batches_, {}, &Batch::work_left);
  const std::span<Replica> replicas = batch->replicas();
  std::size_t place = replicas.size();
  while (place != 0 && count != 0) count -= replicas[--place].done() ? 0 : 1;
  drive([&](const TimeSlice&) { driver_->recall(replicas.subspan(place)); });
  return_to_queue(batch, place);
  store_finished();
}

void Worker::return_to_queue(std::list<Batch>::iterator batch, std::size_t place) {
  const Task tail = batch->split_off(place);
  if (place == 0) batches_.erase(batch);
  ask({.returned = tail});
}

void Worker::store_finished() {
  double work = 0;
  for (auto batch = batches_.begin(); batch != batches_.end();) {
    const WorkDone effort = batch->take_effort();
    unreported_.events += effort.events;
    unreported_.work += effort.work;
    // A replica can outlast its estimate, and be no slower for that.
    work += std::max(effort.work, batch->work_of(effort.events));
    if (!batch->done()) {
      ++batch;
      continue;
    }
    unreported_.flips += estimated_flips(batch->replicas());
    if (chores_) {
      chores_->store(batches_, batch++);
      continue;
    }
    batch->store();
    unreported_.replicas += batch->task().range.size();
    batch = batches_.erase(batch);
  }
  if (work > 0) speedometer_.add(work, busy_warps_, Clock::now());
}

void Worker::checkpoint(double older_than_seconds) {
  for (Batch& batch : batches_) {
    if (batch.seconds_since_saved() < older_than_seconds) continue;
    drive([&](const TimeSlice&) { driver_->refresh(batch.replicas()); });
    batch.checkpoint();
  }
}

/// Whatever a GPU had not yet given back is lost. The host's copies are older, but complete.
void Worker::abandon() {
  for (Batch& batch : batches_) {
    for (Replica& replica : batch.replicas()) replica.events_on_device = 0;
  }
  store_finished();
  for (const Task& task : finish_chores()) ask({.returned = task});
  while (!batches_.empty()) return_to_queue(batches_.begin(), 0);
  ask({});
}

Reply Worker::ask(Message message) {
  message.effort = std::exchange(unreported_, {});
  return links_.ask(message);
}

}  // namespace eastsim
