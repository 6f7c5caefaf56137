// One queue for the CPU's threads and the GPUs of all ranks. It hands out batches as workers come
// free, costliest replicas first, and adds up their progress. Once it is empty, an idle worker
// takes over from the one that would finish last.
#pragma once

#include <deque>
#include <mutex>
#include <vector>

#include "run/schedule/cluster/messages.hpp"
#include "store/inventory.hpp"

namespace eastsim {

/// Thread-safe.
class Dispatcher {
 public:
  /// A worker's number is its place among the places.
  Dispatcher(const std::vector<Point>& points, const std::vector<MissingReplicas>& missing,
             const std::vector<WorkerPlace>& places);

  Reply answer(const Message& message);

  [[nodiscard]] bool all_have_left() const;
  /// But for the seconds.
  [[nodiscard]] RunProgress progress() const;
  /// As Result::shares.
  [[nodiscard]] Table shares() const;

  /// The GPUs that have given wrong results.
  [[nodiscard]] std::vector<std::uint64_t> wrong_devices() const;
  /// Every replica that one of those has had. All workers are told to stop as soon as there is one,
  /// since it may be with any of them by now.
  [[nodiscard]] std::vector<MissingReplicas> suspects() const;

 private:
  struct ReplicaCost {
    double work, bytes;  ///< of one replica
    double fills_vectors;
  };

  /// A busy worker's part in a takeover. A worker hears only when it speaks, so this takes turns:
  ///
  ///     none -> planned    an idle worker has found that this one would finish last
  ///     planned -> asked   it has reported its load, and the reply asks it for replicas
  ///     asked -> none      it reports its load again, having returned them if it still had any
  struct Takeover {
    enum class State { none, planned, asked };

    State state = State::none;
    std::uint64_t replicas = 0;
    bool for_gpu = false;  ///< or else for CPU threads
  };

  struct WorkerState {
    WorkerPlace place;
    Load load = {};
    double work_done = 0;
    Takeover takeover = {};
    std::vector<MissingReplicas> given = {};  ///< to a GPU, ever

    [[nodiscard]] bool is_gpu() const { return place.device.has_value(); }
    [[nodiscard]] double speed() const;
  };

  /// Replicas that a takeover has freed wait for an idle worker of the kind that wanted them.
  struct Reservation {
    const WorkerState* returned_by;
    bool for_gpu;

    [[nodiscard]] bool admits(const WorkerState& worker) const;
  };

  struct Backlog {
    MissingReplicas missing;
    bool was_returned = false;
    std::optional<Reservation> reservation = {};
  };

  void cancel_takeovers();
  void note(WorkerState& worker, const Message& message);
  std::optional<Task> take_task(WorkerState& worker);
  [[nodiscard]] bool is_suspect(const WorkerState& worker) const;
  void plan_takeover(const WorkerState& taker, std::uint32_t idle);

  mutable std::mutex mutex_;
  std::vector<ReplicaCost> costs_;
  std::deque<Backlog> backlogs_;
  std::vector<WorkerState> workers_;
  std::size_t gpus_ = 0;
  std::size_t gone_ = 0;
  double all_speed_ = 0;
  double all_work_ = 0;
  double work_waiting_ = 0;
  std::uint64_t replicas_ = 0;
  WorkDone effort_;
  std::vector<std::uint64_t> wrong_devices_;
  bool stop_ = false;
};

}  // namespace eastsim
