// The tree engine for the East chain. A warp or one CPU thread performs one event after another.
#pragma once

#include "eastsim/core/base/variates.hpp"
#include "eastsim/core/engines/tree/spins.hpp"
#include "eastsim/core/jobs/sampling.hpp"

namespace eastsim::core {

template <class Group>
class TreeChain {
 public:
  EASTSIM_INLINE TreeChain(const SpinJob& job, const ReplicaView& replica,
                           const TreeStorage& storage)
      : spins_(storage, replica.words + job.plane(Plane::flipped), job.sites(), job.ring()),
        job_(job),
        replica_(replica),
        storage_(storage),
        rates_(job.rates),
        watch_(job.watch) {}

  /// Uses up to `refills` times 32 draws. Where a run pauses has no effect on its result.
  EASTSIM_INLINE void run(uint32_t refills) {
    EASTSIM_EXPECT(job_.is_east_chain());
    copy_planes(storage_.up, storage_.folded, plane(Plane::up), plane(Plane::folded));
    while (refills != 0 && replica_.progress->done == 0) {
      spins_.recount();
      Outcome outcome = Outcome::used_up;
      for (; refills != 0 && outcome == Outcome::used_up; --refills) outcome = use_one_refill();
      if (outcome == Outcome::sample_due) reveal_all();
      copy_planes(plane(Plane::up), plane(Plane::folded), storage_.up, storage_.folded);
      if (outcome != Outcome::sample_due) continue;
      take_sample<Group>(job_, replica_);
      refills -= smaller(refills, job_.events_in_sample() / kFanOut);
    }
  }

 private:
  /// How a refill of 32 draws ends. In the last two cases the rest of its draws go unused.
  enum class Outcome { used_up, sample_due, passed };

  /// The random input of 32 events. The lowest bits of `rank_low` hold the two coins, and whether
  /// to fold.
  struct Draws {
    typename Group::Row wait, pick, rank_high, rank_low;
  };

  [[nodiscard]] EASTSIM_INLINE uint64_t* plane(Plane which) const {
    return replica_.words + job_.plane(which);
  }

  EASTSIM_INLINE void copy_planes(uint64_t* up, uint64_t* folded, const uint64_t* from_up,
                                  const uint64_t* from_folded) const {
    Group::sync();
    if (up != from_up) {
      EASTSIM_NO_UNROLL
      for (uint32_t w = Group::lane(); w < job_.words(); w += Group::kWidth) {
        up[w] = from_up[w];
        folded[w] = from_folded[w];
      }
    }
    Group::sync();
  }

  [[nodiscard]] EASTSIM_INLINE Draws refill() const {
    Draws draws;
    const Progress& progress = *replica_.progress;
    const auto rows = Group::philox_rows(
        job_.key, counter_of(Stream::tree_events, progress.replica, progress.step * kFanOut));
    for (uint32_t i = 0; i < kFanOut / Group::kWidth; ++i) {
      const RandomBlock x{rows[0][i], rows[1][i], rows[2][i], rows[3][i]};
      draws.wait[i] = bits_of(exponential(x.a));
      draws.pick[i] = bits_of(uniform(x.b, x.d));
      draws.rank_high[i] = x.c;
      draws.rank_low[i] = (x.a << 16) | (job_.rates.reveals_up(x.d) ? kRevealsUp : 0U) |
                          (job_.rates.stays_up(x.d) ? kStaysUp : 0U) |
                          (job_.rates.foldable & kMayFold);
    }
    return draws;
  }

  /// Within one refill the time is a float, which is then added to the compensated clock.
  EASTSIM_INLINE Outcome use_one_refill() {
    const Draws draws = refill();
    const auto horizon = static_cast<float>(
        replica_.progress->until(job_.schedule.times[replica_.progress->sample]));
    float elapsed = 0;
    uint32_t events = 0;
    Outcome outcome = Outcome::used_up;
    EASTSIM_NO_UNROLL
    while (events < kFanOut) {
      const Classes<uint32_t>& counts = spins_.totals();
      const float folded_edge = to_float(counts.folded) * rates_.folded;
      const float up_edge = folded_edge + to_float(counts.up) * rates_.up;
      const float total = up_edge + to_float(counts.down) * rates_.down;
      elapsed += float_of(Group::fetch(draws.wait, events)) / total;
      if (!(elapsed < horizon)) {
        outcome = Outcome::sample_due;
        elapsed = 0;
        break;
      }
      const float pick = float_of(Group::fetch(draws.pick, events)) * total;
      const uint32_t high = Group::fetch(draws.rank_high, events);
      const uint32_t low = Group::fetch(draws.rank_low, events);
      const uint32_t site = pick < folded_edge ? choose<EventClass::folded>(high, low)
                            : pick < up_edge   ? choose<EventClass::up>(high, low)
                                               : choose<EventClass::down>(high, low);
      const Flips flips = spins_.perform(site, low);
      ++events;
      if (watch_ != Watch::nothing && observe(site, flips, elapsed)) {
        outcome = Outcome::passed;
        break;
      }
    }
    Group::sync();
    if (Group::leader()) {
      Progress& progress = *replica_.progress;
      progress.advance(elapsed);
      progress.events += events;
      ++progress.step;
      if (outcome == Outcome::passed) progress.done = 1;
    }
    Group::sync();
    return outcome;
  }

  template <EventClass Kind>
  [[nodiscard]] EASTSIM_INLINE uint32_t choose(uint32_t high, uint32_t low) const {
    const uint64_t count = member<Kind>(spins_.totals());
    const uint64_t scaled = high * count + ((low * count) >> 32);
    return spins_.template find<Kind>(static_cast<uint32_t>(scaled >> 32));
  }

  /// Passes a flip to the observables that watch it. Returns true if this flip ends the run.
  EASTSIM_INLINE bool observe(uint32_t site, const Flips& flips, float elapsed) {
    const bool timing = watch_ == Watch::first_flips;
    const uint32_t seen = timing ? flips.first : flips.changed;
    if (seen == 0) return false;
    // A folded site has flipped before, so at most one of the two sites is flipping for the first
    // time.
    const uint32_t offset = seen >> 1;
    site += offset;
    if (Group::leader() && (!timing || bit_at(plane(Plane::origin), site) != 0)) {
      note_flip(job_, replica_, site, (flips.now_up >> offset & 1) != 0,
                replica_.progress->after(elapsed));
    }
    return site + 1 == job_.sites() && job_.stop == Stop::at_passage;
  }

  EASTSIM_INLINE void reveal_all() {
    const uint64_t first_block = uint64_t{replica_.progress->sample} << 32;
    for (uint32_t w = Group::lane(); w < job_.words(); w += Group::kWidth) {
      Spins<uint64_t> word{storage_.up[w], storage_.folded[w], 0};
      while (word.folded != 0) {
        const uint32_t bit = lowest_bit(word.folded);
        const Counter counter = counter_of(Stream::tree_reveals, replica_.progress->replica,
                                           first_block + (64 * w + bit));
        const bool heads = job_.rates.reveals_up(Group::philox(job_.key, counter).a);
        reveal(word, uint64_t{1} << bit, heads ? ~uint64_t{0} : 0);
      }
      storage_.up[w] = word.up;
      storage_.folded[w] = 0;
    }
  }

  TreeSpins<Group> spins_;
  const SpinJob& job_;
  const ReplicaView& replica_;
  TreeStorage storage_;
  Rates rates_;  ///< A copy for the event loop. Other code reads the job's, which saves registers.
  Watch watch_;
};

}  // namespace eastsim::core
