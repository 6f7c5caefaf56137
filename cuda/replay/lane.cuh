// One lane's machine, cut into steps that the lanes of a warp take side by side.
#pragma once

#include "cuda/launch.cuh"
#include "cuda/replay/kernels.hpp"
#include "cuda/warp.cuh"
#include "eastsim/core/replay/stored_draws.hpp"

namespace eastsim::gpu {

template <class Errand>
class ReplayLane {
 public:
  __device__ explicit ReplayLane(const ReplayLaunch<Errand>& launch)
      : launch_(launch), index_(warp_number() * Warp::kWidth + Warp::lane()) {}

  [[nodiscard]] __device__ bool has_task() const { return index_ < launch_.count; }

  /// Goes some way towards its next zone. If it is late, it pauses there, and takes no other task.
  __device__ void prepare(bool is_late) {
    if (stage_ == Stage::between_runs && !machine_.has_work()) {
      halt_ = machine_.end_span();
      stage_ = Stage::halted;
    }
    if (stage_ == Stage::unloaded) load();
    if (stage_ == Stage::halted) see_to_errand(is_late);
    if (is_late) machine_.pause();
    need_ = Need::nothing;
    EASTSIM_NO_UNROLL
    for (int tries = 0; tries < kTries && need_ == Need::nothing; ++tries) {
      if (stage_ == Stage::between_runs && machine_.has_work() && machine_.take_task(run_))
        stage_ = Stage::running;
      if (stage_ == Stage::running && (need_ = machine_.need_of(run_)) == Need::nothing) end_run();
    }
  }

  /// If it has come so far. Returns what is left for the warp to copy.
  __device__ core::HitCopy draw() {
    if (need_ != Need::nothing && !machine_.draw_zone(run_, need_)) end_run();
    return machine_.take_copy();
  }

 private:
  using Machine = core::ReplayMachine<core::SoleThread, core::StoredDraws, true>;
  using Need = core::Need;

  enum class Stage { unloaded, halted, between_runs, running };

  /// Pushes and calm runs draw nothing. A lane passes so many in a step, while the others wait.
  static constexpr int kTries = 2;

  __device__ void load() {
    ReplayTask<Errand>& task = launch_.tasks[index_];
    if (task.is_new) task.stacks.entries[task.stacks.size - 1] = task.sentinel;
    task.is_new = false;
    machine_ = Machine(*task.library, task.stacks, {task.key, task.generators});
    halt_ = core::Halt::none;
    stage_ = Stage::halted;
  }

  __device__ void see_to_errand(bool is_late) {
    ReplayTask<Errand>& task = launch_.tasks[index_];
    Errand errand = task.errand;
    const core::Halt end = errand.after(machine_, halt_);
    task.errand.progress = errand.progress;
    stage_ = end == core::Halt::none ? Stage::between_runs : Stage::unloaded;
    if (end == core::Halt::none) return;
    task.stacks.state = machine_.state();
    task.halt = end;
    if (is_late) {
      index_ = launch_.count;
    } else if (end != core::Halt::paused) {
      index_ = threads_in_grid() + atomicAdd(launch_.queue, 1U);
    }
  }

  __device__ void end_run() {
    halt_ = machine_.take_halt();
    stage_ = halt_ == core::Halt::none ? Stage::between_runs : Stage::halted;
  }

  const ReplayLaunch<Errand>& launch_;
  uint32_t index_;
  Stage stage_ = Stage::unloaded;
  core::Halt halt_ = core::Halt::none;
  Need need_ = Need::nothing;
  core::Run run_{};
  Machine machine_{};
};

}  // namespace eastsim::gpu
