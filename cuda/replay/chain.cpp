// A replica's chain on the card. Its anchors come down for each sample, which the host takes.
#include "cpu/replay/measuring.hpp"
#include "cuda/replay/phase.hpp"
#include "replay/keys.hpp"

namespace eastsim::gpu {
namespace {

class ChainPhase final : public Phase {
 public:
  ChainPhase(Replica& replica, const CardLibrary& library, const ReplayTuning& tuning)
      : replica_(replica),
        library_(library),
        stretch_(*replica.setup, tuning.machine.lead_in * replay::lead_in(*replica.setup)),
        on_host_(replay::State::of(replica).chain) {
    if (on_host_.entries.empty())
      on_host_ = {stretch_.first_anchors(replica), tuning.machine.stack_size};
    place();
  }

  void enlist(Roll& roll) override { enlist_unfinished(std::span(&task_, 1), roll); }

  [[nodiscard]] Witness witness(std::size_t /*index*/) const override {
    return witness_of(task_, [this, stacks = stacks_of(task_)]() mutable {
      return arrives_at(task_, stacks, [&](std::uint64_t pause_at) {
        return cpu::span_leg(library_.on_host(), task_.key, task_.errand, stacks, pause_at);
      });
    });
  }

  bool tend() override {
    if (task_.halt == core::Halt::paused) return false;
    copy_back();
    if (replica_.done()) return true;
    if (task_.halt == core::Halt::no_room) place();
    return false;
  }

  /// A span that is over has to be sampled at once: its stacks do not tell that it has been run.
  void copy_back() override {
    const std::uint64_t draws = draws_away();
    on_host_ = stacks_of(task_);
    replay::count_draws(replica_, draws);
    if (task_.halt != core::Halt::done) return;
    cpu::take_sample(stretch_, replica_);
    task_.halt = core::Halt::paused;
    if (!replica_.done()) task_.errand = stretch_.next_span(replica_);
  }

  [[nodiscard]] std::uint64_t draws_away() const override {
    return task_.stacks.state.draws - on_host_.state.draws;
  }

 private:
  void place() {
    on_host_.make_room(library_.on_host().room);
    Arena arena(0);
    task_ = make_task(library_.on_card(), replay::key_for(replica_, replay::Use::chain),
                      stretch_.next_span(replica_), on_host_, arena);
    arena_ = std::move(arena);
  }

  Replica& replica_;
  const CardLibrary& library_;
  replay::Stretch stretch_;
  replay::OwnedStacks& on_host_;
  Arena arena_{0};
  ReplayTask<core::Span> task_{};
};

}  // namespace

std::unique_ptr<Phase> chain_phase(Replica& replica, const CardLibrary& library,
                                   const ReplayTuning& tuning) {
  return std::make_unique<ChainPhase>(replica, library, tuning);
}

}  // namespace eastsim::gpu
