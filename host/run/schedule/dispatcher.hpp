// One queue for the CPU's threads and the GPUs of all ranks. It hands out batches as workers come
// free, in the order of queue_order.hpp, and adds up their progress. Once it is empty, an idle
// worker takes over from the one that would finish last. Beside the CPU, a GPU gets only the work
// that it will end sooner than the cores would.
#pragma once

#include <deque>
#include <mutex>
#include <vector>

#include "run/schedule/cluster/messages.hpp"
#include "run/schedule/gpu_speed.hpp"
#include "store/inventory.hpp"

namespace eastsim {

/// Any thread may call any function.
class Dispatcher {
 public:
  /// A worker's number is its index in `places`.
  Dispatcher(const std::vector<Point>& points, const std::vector<MissingReplicas>& missing,
             const std::vector<WorkerPlace>& places);

  Reply answer(const Message& message);

  /// Whether a large GPU that began to start now would get any work.
  [[nodiscard]] bool could_use_gpu() const;
  /// Adds a worker to a run that is under way, and returns its number.
  std::uint32_t add_worker(const WorkerPlace& place);

  [[nodiscard]] bool all_have_left() const;
  /// The progress so far. The caller fills in the elapsed time.
  [[nodiscard]] RunProgress progress() const;
  /// All that the workers have reported.
  [[nodiscard]] WorkDone work_done() const;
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
    double gpu_warps;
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
    GpuSpeed gpu_speed{place.multiprocessors};
    bool has_left = false;
    Load load = {};
    std::uint32_t latest_point = 0;  ///< The point of the last task that it was given.
    double work_done = 0;
    Takeover takeover = {};
    /// For a GPU, all the replicas that it has ever been given.
    std::vector<MissingReplicas> given = {};

    [[nodiscard]] bool is_gpu() const { return place.device.has_value(); }
    [[nodiscard]] double speed() const;
    /// It is zero until the worker's speed has been measured.
    [[nodiscard]] double seconds_left() const { return load.speed > 0 ? load.work / speed() : 0; }
    [[nodiscard]] double work_of_replica() const {
      return load.work / static_cast<double>(load.replicas);
    }
    /// What it would give to an idle GPU. Two GPUs share the work, whereas a thread gives up all.
    [[nodiscard]] std::uint64_t replicas_for_gpu() const {
      return is_gpu() ? (load.replicas + 1) / 2 : load.replicas;
    }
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

  /// The CPU's threads, taken together.
  struct Cores {
    double count = 0;
    double speed = 0;
    double work = 0;  ///< The work that they hold.
  };

  [[nodiscard]] Cores cores() const;
  void enrol(const WorkerPlace& place);
  void order_backlogs();
  [[nodiscard]] double most_for_gpu(const WorkerState& gpu, const Backlog& backlog,
                                    const Cores& beside, double delay) const;
  [[nodiscard]] bool would_gain(const WorkerState& gpu, const WorkerState& giver, double promised,
                                double delay) const;
  void plan_takeovers_by_gpu(const WorkerState& gpu);
  void cancel_takeovers();
  void give_up_point(const Task& failed);
  void note(WorkerState& worker, const Message& message);
  std::optional<Task> take_task(WorkerState& worker);
  [[nodiscard]] bool is_suspect(const WorkerState& worker) const;
  void plan_takeover_by_threads(const WorkerState& taker, std::uint32_t idle);

  mutable std::mutex mutex_;
  std::vector<ReplicaCost> costs_;
  std::deque<Backlog> backlogs_;
  std::deque<WorkerState> workers_;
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
