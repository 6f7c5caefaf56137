// A worker is one CPU thread or one GPU. It takes batches, advances them, and stores them or saves
// them in checkpoints.
#pragma once

#include <functional>
#include <list>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "run/schedule/batch_chores.hpp"
#include "run/schedule/speedometer.hpp"

namespace eastsim {

/// The worker's GPU is of no more use. Its replicas have gone back to the dispatcher.
class GpuFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The worker's GPU has given wrong results. None of its work can be trusted, so no replica has
/// gone back to the dispatcher.
class GpuWasWrong : public GpuFailure {
 public:
  using GpuFailure::GpuFailure;
};

/// A point whose replicas could not be computed. The run goes on with the other points.
struct PointFailure {
  std::uint32_t point;
  std::string cause;  ///< It is empty if memory ran out.
};

class Worker {
 public:
  struct Callbacks {
    std::function<Reply(Message)> ask;
    /// Returns how many threads this worker may use at present.
    std::function<unsigned()> threads;
    /// Waits until there is work again, or returns nothing at the end of the run.
    std::function<std::optional<Task>()> rest;
    std::function<void(PointFailure)> fail;
  };

  /// The worker takes no further batch once its replicas fill `most_bytes`. `device` is empty for a
  /// CPU thread.
  Worker(const RunContext& context, std::optional<int> device, double most_bytes, Callbacks links);

  /// Works until nothing is left, or until it is told to stop. Before it throws, it saves what it
  /// can.
  void run();

 private:
  struct Stopped {};

  void work_despite_failures();
  void start_gpu();
  void work();
  void drop_batches(const std::string& cause);
  void drive(const std::function<void(const TimeSlice&)>& call);
  [[nodiscard]] Message report();
  void take_batches();
  void begin(const Task& task);
  void count_resumed_work(Batch& batch);
  void collect_chores();
  std::vector<Task> finish_chores();
  void give_back(std::uint64_t count);
  void return_to_queue(std::list<Batch>::iterator batch, std::size_t place);
  void store_finished();
  void checkpoint(double older_than_seconds);
  void abandon();
  Reply ask(Message message);
  [[nodiscard]] bool is_gpu() const { return device_.has_value(); }

  const RunContext& run_;
  std::optional<int> device_;
  std::unique_ptr<Driver> driver_;
  double most_bytes_;
  Callbacks links_;
  std::list<Batch> batches_;
  std::optional<Task> beginning_;  ///< The task whose batch is being set up.
  std::vector<Replica*> unfinished_;
  WorkDone unreported_;
  Speedometer speedometer_;
  double busy_warps_ = 0;                ///< How many warps of a GPU had work in the latest slice.
  std::optional<BatchChores> chores_;    ///< Only a GPU has them. A thread does its own.
  std::map<std::uint32_t, Cost> costs_;  ///< The costs of the points that `chores_` has been given.
};

}  // namespace eastsim
