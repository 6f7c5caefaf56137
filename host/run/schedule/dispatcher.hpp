// One queue for the CPU's threads and the GPUs of all ranks. It hands out batches as workers come
// free, in the order of queue_order.hpp, and adds up their progress. Once it is empty, an idle
// worker takes over from the one that would finish last.
#pragma once

#include <deque>
#include <mutex>
#include <vector>

#include "run/schedule/cluster/messages.hpp"
#include "store/inventory.hpp"

namespace eastsim {

/// Any thread may call any function.
class Dispatcher {
 public:
  /// A worker's number is its index in `places`.
  Dispatcher(const std::vector<Point>& points, const std::vector<MissingReplicas>& missing,
             const std::vector<WorkerPlace>& places);

  Reply answer(const Message& message);

  [[nodiscard]] bool all_have_left() const;
  /// The progress so far. The caller fills in the elapsed time.
  [[nodiscard]] RunProgress progress() const;
  /// The share of the work that each kind of worker has done, for Result::shares.
  [[nodiscard]] Table shares() const;

  /// The GPUs that have given wrong results.
  [[nodiscard]] std::vector<std::uint64_t> wrong_devices() const;
  /// Every replica that a wrong GPU has ever had. As soon as there is one, all workers are told to
  /// stop, because any of them may have it by now.
  [[nodiscard]] std::vector<MissingReplicas> suspects() const;

 private:
  struct ReplicaCost {
    double work, bytes;  ///< The work and the memory of one replica.
    double fills_vectors;
  };

  /// A busy worker's part in a takeover. The dispatcher can only reply to a worker's messages, so a
  /// takeover goes through these states:
  ///
  ///     none -> planned    an idle worker has found that this one would finish last
  ///     planned -> asked   this one has reported its load, and the reply asks it for replicas
  ///     asked -> none      it reports its load again, having returned them if it still had any
  struct Takeover {
    enum class State { none, planned, asked };

    State state = State::none;
    std::uint64_t replicas = 0;
    bool for_gpu = false;  ///< Whether the replicas are meant for a GPU, and not for CPU threads.
  };

  struct WorkerState {
    WorkerPlace place;
    Load load = {};
    double work_done = 0;
    Takeover takeover = {};
    /// For a GPU, all the replicas that it has ever been given.
    std::vector<MissingReplicas> given = {};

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
  void give_up_point(const Task& failed);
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
  std::uint64_t abandoned_ = 0;  ///< The replicas of failed points that no worker will finish.
  WorkDone effort_;
  std::vector<std::uint64_t> wrong_devices_;
  bool stop_ = false;
};

}  // namespace eastsim
