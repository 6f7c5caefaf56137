// One CPU thread or one GPU at work: takes batches, advances them, and stores or checkpoints them.
#pragma once

#include <functional>
#include <list>
#include <vector>

#include "ensemble/task.hpp"
#include "experiment/experiment.hpp"
#include "setup/driver.hpp"
#include "store/folder.hpp"

namespace eastsim {

/// What all the workers of a process have in common.
struct RunContext {
  store::Folder folder;
  std::vector<Point> points;
  std::uint64_t seed;
  double checkpoint_every;
};

class Worker {
 public:
  struct Links {
    std::function<Reply(Message)> ask;
    std::function<unsigned()> threads;  ///< that this worker may use for now
  };

  Worker(const RunContext& context, Driver& driver, BatchWish wish, Links links)
      : run_(context), driver_(driver), wish_(wish), links_(std::move(links)) {}

  /// Until no work is left, or it is told to stop. Before it throws, it saves what it can.
  void run();

 private:
  struct Batch {
    Task task;
    std::vector<Replica> replicas;
    Clock::time_point saved_at;
    Effort counted = {};
  };

  bool advance();
  bool take_batches();
  void begin(const Task& task);
  void resume(Batch& batch) const;
  [[nodiscard]] Effort effort_of(const Batch& batch) const;
  void store_finished();
  void checkpoint(double older_than_seconds);
  Reply ask(std::optional<BatchWish> wants);

  const RunContext& run_;
  Driver& driver_;
  BatchWish wish_;
  Links links_;
  std::list<Batch> batches_;
  std::vector<Replica*> unfinished_;
  Effort unreported_;
};

}  // namespace eastsim
