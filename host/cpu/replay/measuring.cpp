#include "cpu/replay/measuring.hpp"

#include <algorithm>

#include "cpu/replay/kernel.hpp"
#include "replay/keys.hpp"
#include "replay/stretch.hpp"

namespace eastsim::cpu {
namespace {

using core::Halt;

Halt counted_leg(Replica& replica, const core::Library& library, core::Key key,
                 const core::Span& span) {
  replay::OwnedStacks& chain = replay::State::of(replica).chain;
  const std::uint64_t before = chain.state.draws;
  const Halt halt = span_leg(library, key, span, chain);
  replay::count_draws(replica, chain.state.draws - before);
  return halt;
}

/// A replica's passages, one after another.
class Passages {
 public:
  Passages(Replica& replica, const core::Library& library, const replay::Tuning& tuning)
      : replica_(replica),
        library_(library),
        tuning_(tuning),
        job_(replica.setup->chain()),
        facts_(job_.get<core::LibraryFacts>()),
        chain_(replay::State::of(replica).chain),
        timing_(replay::State::of(replica).timing),
        kills_(core::bit_at(replica.words.data() + job_.plane(core::Plane::up), job_.sites() - 1) !=
               0) {}

  void run_leg() {
    if (chain_.entries.empty())
      chain_ = {{kills_ ? core::Entry{0, site(), 1} : core::far_sentinel(site())},
                tuning_.stack_size};
    // Anchors on the left run on to the end of a span, so none is much longer than the passage.
    const double left = job_.schedule.times[0] - timing_.elapsed;
    const double span = std::min(left, timing_.elapsed == 0 ? first_span() : timing_.elapsed / 2);
    const core::Key key =
        replay::key_for(replica_, replay::Use::passage, kills_ ? site() : 0, timing_.passage);
    const Halt halt = counted_leg(replica_, library_, key, {span, job_.sites(), 0});
    if (halt == Halt::leg_over) return;
    if (halt != Halt::span_over) return note(timing_.elapsed + chain_.entries.back().time);
    timing_.elapsed += span;
    if (span == left) begin_next();
  }

 private:
  [[nodiscard]] std::uint32_t site() const { return job_.schedule.marks[timing_.distance] + 1; }

  /// Well within the first exit of the level that the passage starts with.
  [[nodiscard]] double first_span() const {
    double span = 1;
    const std::uint32_t room = kills_ ? site() : job_.sites();
    for (std::uint32_t i = 0; i < library_.level_count && library_.levels[i].widths.at(0) < room;
         ++i)
      span = library_.levels[i].frame;
    return span;
  }

  void note(double time) {
    replica_.tallies[facts_.passage(timing_.distance, timing_.passage)] =
        core::same_bits<std::int64_t>(time);
    if (kills_ || timing_.distance + 1 == facts_.distances) return begin_next();
    ++timing_.distance;
    chain_.entries.back().mark = core::far_sentinel(site()).mark;
  }

  void begin_next() {
    chain_.entries.clear();
    timing_ = {kills_ ? timing_.distance : 0, timing_.passage + 1, 0};
    ++replica_.progress.step;
    if (timing_.passage < facts_.passages) return;
    timing_ = {timing_.distance + 1, 0, 0};
    if (!kills_ || timing_.distance == facts_.distances) replica_.progress.done = 1;
  }

  Replica& replica_;
  const core::Library& library_;
  const replay::Tuning& tuning_;
  core::ChainJob job_;
  core::LibraryFacts facts_;
  replay::OwnedStacks& chain_;
  replay::State::Timing& timing_;
  bool kills_;  ///< the last site starts up
};

}  // namespace

void sample_stretch(Replica& replica, const core::Library& library, const replay::Tuning& tuning,
                    const Slice& slice) {
  const Setup& setup = *replica.setup;
  const replay::Stretch stretch(setup, tuning.lead_in * replay::lead_in(setup));
  replay::OwnedStacks& chain = replay::State::of(replica).chain;
  if (chain.entries.empty()) chain = {stretch.first_anchors(replica), tuning.stack_size};
  const core::Key key = replay::key_for(replica, replay::Use::chain);
  do {
    const double span = replica.progress.until(setup.schedule[replica.progress.sample]);
    const Halt halt =
        counted_leg(replica, library, key, {span, stretch.last_site(), stretch.last_site()});
    if (halt == Halt::first_flip) chain.entries.back().mark = 1;
    if (halt != Halt::span_over) continue;
    sample_planes(stretch.show(chain.pending(), replica), replica.view());
    ++replica.progress.step;
  } while (!replica.done() && !slice.over());
}

void time_passages(Replica& replica, const core::Library& library, const replay::Tuning& tuning,
                   const Slice& slice) {
  Passages passages(replica, library, tuning);
  do {
    passages.run_leg();
  } while (!replica.done() && !slice.over());
}

}  // namespace eastsim::cpu
