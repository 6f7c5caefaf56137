// One CPU thread or one GPU at work: takes batches, advances them, and stores or checkpoints them.
#pragma once

#include <functional>
#include <list>
#include <memory>
#include <stdexcept>
#include <vector>

#include "run/schedule/batch.hpp"
#include "run/schedule/speedometer.hpp"

namespace eastsim {

/// The worker's GPU is of no more use. Its replicas have gone back to the dispatcher.
class GpuFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The same, and none of its work can be trusted, so nothing has gone back.
class GpuWasWrong : public GpuFailure {
 public:
  using GpuFailure::GpuFailure;
};

class Worker {
 public:
  struct Callbacks {
    std::function<Reply(Message)> ask;
    std::function<unsigned()> threads;  ///< that this worker may use for now
    /// Waits until there is work again, or returns nothing at the end of the run.
    std::function<std::optional<Task>()> rest;
  };

  /// It holds no more replicas than fit in `most_bytes`, beyond one batch.
  Worker(const RunContext& context, std::optional<int> device, double most_bytes, Callbacks links);

  /// Until no work is left, or it is told to stop. Before it throws, it saves what it can.
  void run();

 private:
  struct Stopped {};

  void work();
  void drive(const std::function<void(const TimeSlice&)>& call);
  void take_batches();
  void begin(const Task& task);
  void give_back(std::uint64_t count);
  void return_to_queue(std::list<Batch>::iterator batch, std::size_t place);
  void store_finished();
  void checkpoint(double older_than_seconds);
  void abandon();
  Reply ask(Message message);

  const RunContext& run_;
  bool is_gpu_;
  std::unique_ptr<Driver> driver_;
  double most_bytes_;
  Callbacks links_;
  std::list<Batch> batches_;
  std::vector<Replica*> unfinished_;
  WorkDone unreported_;
  Speedometer speedometer_;
  std::size_t side_by_side_ = 1;  ///< replicas in the latest slice
};

}  // namespace eastsim
