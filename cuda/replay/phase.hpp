// What a replica is doing on the card: recording a level, running its chain, or timing passages.
#pragma once

#include <memory>
#include <tuple>
#include <vector>

#include "cuda/replay/library.hpp"
#include "cuda/replay/tasks.hpp"
#include "replay/course.hpp"

namespace eastsim::gpu {

/// No result depends on these, but for what does in replay::Tuning.
struct ReplayTuning {
  replay::Tuning machine = {.stack_size = 320};
  std::uint32_t least_budget = 256;
  /// Of lanes. They are packed into warps anew for each launch, so short ones keep them busy.
  std::uint32_t most_steps = 2048;
  std::uint32_t passages_at_once = replay::kPassagesAtOnce;
  double foresight = 2.5;          ///< a record's room at first, over what those below it needed
  bool shares_allocations = true;  ///< among a replica's tasks
};

class Phase;

template <class Errand>
struct Enlisted {
  ReplayTask<Errand>* task;
  const Phase* phase;
  std::size_t index;  ///< within that
};

/// The tasks of the next launch of each kernel.
using Roll = std::tuple<std::vector<Enlisted<core::Recording>>,
                        std::vector<Enlisted<core::Passage>>, std::vector<Enlisted<core::Span>>>;

/// Even after an exception, the replica is in a state from which any driver can go on.
class Phase {
 public:
  virtual ~Phase() = default;

  /// Those that are not done.
  virtual void enlist(Roll& roll) = 0;

  /// Called before the launch.
  [[nodiscard]] virtual Witness witness(std::size_t index) const = 0;

  /// After a launch: gives room to the tasks that lacked it, and hands on what is done. True once
  /// the replica has all of this phase.
  virtual bool tend() = 0;

  /// Brings the replica up to date.
  virtual void copy_back() = 0;

  /// That the replica has not counted yet.
  [[nodiscard]] virtual std::uint64_t draws_away() const = 0;

 protected:
  template <class Errand>
  void enlist_unfinished(std::span<ReplayTask<Errand>> tasks, Roll& roll) const {
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      if (tasks[i].halt != core::Halt::done)
        std::get<std::vector<Enlisted<Errand>>>(roll).push_back({&tasks[i], this, i});
    }
  }
};

/// Each goes on from where the replica's state is. That, the library and the tuning must outlast
/// it.
std::unique_ptr<Phase> recording_phase(Replica& replica, CardLibrary& library,
                                       const ReplayTuning& tuning, const replay::NextLevel& level);
std::unique_ptr<Phase> chain_phase(Replica& replica, const CardLibrary& library,
                                   const ReplayTuning& tuning);
std::unique_ptr<Phase> passage_phase(Replica& replica, const CardLibrary& library,
                                     const ReplayTuning& tuning);

}  // namespace eastsim::gpu
