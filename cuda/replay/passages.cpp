// A replica's next passages on the card, side by side. Its state can hold only the first that is
// not done, so one that leaves the card does the later ones again.
#include <algorithm>
#include <utility>

#include "cuda/replay/phase.hpp"
#include "replay/keys.hpp"

namespace eastsim::gpu {
namespace {

using PassageTask = ReplayTask<core::Passage>;

class PassagePhase final : public Phase {
 public:
  PassagePhase(Replica& replica, const CardLibrary& library, const ReplayTuning& tuning)
      : replica_(replica),
        state_(replay::State::of(replica)),
        library_(library),
        marks_(replica.setup->marks),
        counted_(state_.chain.entries.empty() ? 0 : state_.chain.state.draws) {
    for (std::optional timing = state_.timing; timing && plans_.size() < tuning.passages_at_once;
         timing = replay::timing_after(*replica.setup, *timing))
      plans_.push_back(replay::passage_at(replica, *timing));
    const core::PassageJob& first = plans_.front().errand.job;
    targets_ = first.targets;
    std::vector<std::int64_t> times(plans_.size() * targets_);
    for (std::size_t i = 0; i < state_.timing.progress.target; ++i)
      times[i] = first.time_bits[i * first.stride];
    times_ = Buffer(times);
    // Some eight chunks hold the stacks as they begin.
    if (tuning.shares_allocations) arena_ = Arena(plans_.size() * library.on_host().room * 4);
    for (const replay::PlannedPassage& plan : plans_) {
      const bool goes_on = tasks_.empty() && !state_.chain.entries.empty();
      tasks_.push_back(
          place(tasks_.size(), plan.errand.progress,
                goes_on ? state_.chain
                        : replay::OwnedStacks({plan.sentinel}, tuning.machine.stack_size)));
    }
  }

  void enlist(Roll& roll) override { enlist_unfinished(std::span(tasks_), roll); }

  [[nodiscard]] Witness witness(std::size_t index) const override {
    const PassageTask& task = tasks_[index];
    return witness_of(task, [this, index, &task, stacks = stacks_of(task), times = times_of(index),
                             progress = task.errand.progress]() mutable {
      core::Passage errand{plans_[index].errand.job, progress};
      errand.job.time_bits = times.data();
      errand.job.stride = 1;
      const auto leg = [&](std::uint64_t pause_at) {
        return cpu::passage_leg(library_.on_host(), task.key, errand, stacks, pause_at);
      };
      return arrives_at(task, stacks, leg) && errand.progress == task.errand.progress &&
             times == times_of(index);
    });
  }

  bool tend() override {
    for (std::size_t i = 0; i < tasks_.size(); ++i) {
      if (tasks_[i].halt == core::Halt::no_room)
        tasks_[i] = place(i, tasks_[i].errand.progress, stacks_of(tasks_[i]));
    }
    if (first_unfinished() != tasks_.size()) return false;
    copy_back();
    return true;
  }

  void copy_back() override {
    const std::size_t unfinished = first_unfinished();
    const bool has_begun = unfinished < tasks_.size() && !tasks_[unfinished].is_new;
    const std::vector<std::int64_t> times = times_.download();
    replay::OwnedStacks stacks = has_begun ? stacks_of(tasks_[unfinished]) : replay::OwnedStacks();
    const auto take_in = [&](std::size_t index) {
      const core::PassageJob& job = plans_[index].errand.job;
      for (std::size_t i = 0; i < targets_; ++i)
        job.time_bits[i * job.stride] = times[index * targets_ + i];
      const std::uint64_t draws = tasks_[index].stacks.state.draws;
      replay::count_draws(replica_, draws - std::exchange(counted_, draws));
    };
    for (; taken_in_ < unfinished; ++taken_in_) {
      take_in(taken_in_);
      counted_ = 0;
      replay::end_passage(replica_);
    }
    if (!has_begun) return;
    take_in(unfinished);
    state_.chain = std::move(stacks);
    state_.timing.progress = tasks_[unfinished].errand.progress;
  }

  [[nodiscard]] std::uint64_t draws_away() const override {
    std::uint64_t draws = 0;
    for (const PassageTask& task : std::span(tasks_).subspan(taken_in_))
      draws += task.stacks.state.draws;
    return draws - counted_;
  }

 private:
  PassageTask place(std::size_t index, const core::PassageProgress& progress,
                    replay::OwnedStacks stacks) {
    core::Passage errand{plans_[index].errand.job, progress};
    errand.job.marks = marks_.data() + (errand.job.marks - replica_.setup->marks.data());
    errand.job.time_bits = times_.data() + index * targets_;
    errand.job.stride = 1;
    stacks.make_room(library_.on_host().room);
    return make_task(library_.on_card(), plans_[index].key, errand, stacks, arena_);
  }

  [[nodiscard]] std::vector<std::int64_t> times_of(std::size_t index) const {
    return times_.download(index * targets_, (index + 1) * targets_);
  }

  [[nodiscard]] std::size_t first_unfinished() const {
    return std::ranges::find_if(
               tasks_, [](const PassageTask& task) { return task.halt != core::Halt::done; }) -
           tasks_.begin();
  }

  Replica& replica_;
  replay::State& state_;
  const CardLibrary& library_;
  Buffer<std::uint32_t> marks_;
  std::uint64_t counted_;  ///< draws of the first that is not taken in
  std::vector<replay::PlannedPassage> plans_;
  std::size_t targets_ = 0;     ///< of each
  Buffer<std::int64_t> times_;  ///< a row for each
  Arena arena_{0};
  std::vector<PassageTask> tasks_;
  std::size_t taken_in_ = 0;
};

}  // namespace

std::unique_ptr<Phase> passage_phase(Replica& replica, const CardLibrary& library,
                                     const ReplayTuning& tuning) {
  return std::make_unique<PassagePhase>(replica, library, tuning);
}

}  // namespace eastsim::gpu
