// The tree engine for every rule but the East chain's. A warp or one CPU thread runs a replica.
//
// Each flip is attributed to the neighbour that allows it, so every rule has just four kinds of
// attempt. An up-spin flips a neighbour up, a pair of neighbouring up-spins flips one of its two
// down, and softness flips any site up or any up-spin down. Two sets, the up-spins and their pairs,
// give all four rates, and each set has a tree of integer counts.
//
// An attempt that the rule does not allow changes nothing, which keeps the method exact. That
// happens if its target is already up, if the rule takes the largest contribution and not their
// sum, or if the site is below the rule's threshold.
#pragma once

#include <array>

#include "eastsim/core/base/variates.hpp"
#include "eastsim/core/engines/tree/lattice/ranked_bits.hpp"
#include "eastsim/core/jobs/sampling.hpp"

namespace eastsim::core {

/// Where a run keeps its pairs and its trees in its workspace, in 64-bit words. Nothing there
/// outlasts a call.
struct LatticeLayout {
  /// The pair of a site and the one ahead of it along an axis is bit site + axis * 64 words().
  uint32_t pair_words;
  uint32_t levels;  ///< The levels of each tree: 2, 3 or 5.
  uint32_t up_counts, pair_counts, size;

  /// The layout with the fewest levels that hold this lattice.
  EASTSIM_INLINE static LatticeLayout of(const Lattice& lattice) {
    const uint32_t pair_words = lattice.words() * lattice.axis_count();
    return of(lattice, pair_words <= 1 << 10 ? 2 : pair_words <= 1 << 15 ? 3 : 5);
  }

  /// A launch gives every replica the levels of its largest. More levels change no result.
  EASTSIM_INLINE static LatticeLayout of(const Lattice& lattice, uint32_t levels) {
    const uint32_t pair_words = lattice.words() * lattice.axis_count();
    const auto tree_words = [levels](uint32_t words) {
      uint32_t entries = 0;
      for (uint32_t level = 0; level < levels; ++level)
        entries += (words = nodes_over(words)) * kFanOut;
      return entries / 2;
    };
    // The trees start on cache lines.
    const uint32_t up_counts = (pair_words + 7) / 8 * 8;
    const uint32_t pair_counts = up_counts + tree_words(lattice.words());
    return {pair_words, levels, up_counts, pair_counts, pair_counts + tree_words(pair_words)};
  }
};

/// The random input of 32 events.
template <class Group>
struct LatticeDraws {
  typename Group::Row wait;  ///< An exponential waiting time, as the bits of a float.
  /// A uniform variate, stored likewise, which picks the class of event.
  typename Group::Row pick;
  /// A 64-bit fraction, which picks a member of the class.
  typename Group::Row rank_high, rank_low;
  typename Group::Row coin;  ///< Decides whether an attempt is thinned, if the rule needs that.

  EASTSIM_INLINE static LatticeDraws of(const SpinJob& job, const Progress& progress) {
    const auto counter = [&](uint64_t part) {
      return counter_of(Stream::lattice_events, progress.replica,
                        (2 * progress.step + part) * kFanOut);
    };
    const auto words = Group::philox_rows(job.key, counter(0));
    LatticeDraws draws{words[0], words[1], words[2], words[3], {}};
    if (job.rule.takes_largest()) draws.coin = Group::philox_rows(job.key, counter(1))[0];
    for (uint32_t i = 0; i < kFanOut / Group::kWidth; ++i) {
      draws.pick[i] = bits_of(uniform(draws.pick[i], draws.wait[i] << 16));
      draws.wait[i] = bits_of(exponential(draws.wait[i]));
    }
    return draws;
  }
};

template <class Group, uint32_t kDimension, uint32_t kLevels>
class LatticeRun {
 public:
  EASTSIM_INLINE LatticeRun(const SpinJob& job, const ReplicaView& replica, uint64_t* storage)
      : job_(job),
        replica_(replica),
        lattice_(job.lattice),
        layout_(LatticeLayout::of(job.lattice, kLevels)),
        pair_bits_(storage),
        up_(replica.words + job.plane(Plane::up), job.words(),
            reinterpret_cast<uint32_t*>(storage + layout_.up_counts)),
        pairs_(storage, layout_.pair_words,
               reinterpret_cast<uint32_t*>(storage + layout_.pair_counts)) {}

  /// Uses up to `refills` times 32 draws. Where a run pauses has no effect on its result. measure()
  /// has to call take_sample(). The caller supplies it so that the code for all shapes shares one
  /// copy.
  template <class Measure>
  EASTSIM_INLINE void run(uint32_t refills, Measure measure) {
    EASTSIM_EXPECT(kDimension == lattice_.axis_count());
    EASTSIM_EXPECT(kLevels >= LatticeLayout::of(lattice_).levels);
    find_pairs();
    up_.recount();
    pairs_.recount();
    for (bool is_frozen = false; refills != 0 && replica_.progress->done == 0; --refills) {
      is_frozen = is_frozen || is_found_frozen();
      if (!is_frozen && !use_one_refill()) continue;
      measure();
      refills -= smaller(refills - 1, job_.events_in_sample() / kFanOut);
    }
  }

 private:
  using Set = RankedBits<Group, kLevels>;
  using Row = typename Group::Row;
  using Around = std::array<Neighbours, kDimension>;

  [[nodiscard]] EASTSIM_INLINE Around around(uint32_t site) const {
    return lattice_.template all_neighbours<kDimension>(site);
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t pair_bit(uint32_t site, uint32_t axis) const {
    return site + axis * 64 * lattice_.words();
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t axis_of(uint32_t pair) const {
    uint32_t axis = 0;
    for (uint32_t other = 1; other < kDimension; ++other)
      axis += pair >= pair_bit(0, other) ? 1 : 0;
    return axis;
  }

  /// On a large lattice each event misses the cache several times. A few flips hardly change a
  /// rank, so this guesses where a whole refill's events will fall, and prefetches that memory. It
  /// changes no result.
  EASTSIM_INLINE void fetch_ahead(const Row& picks, const Row& places, float push_share) const {
    if (pairs_.total() == 0) return;
    std::array<uint32_t, kFanOut> nodes;
    std::array<uint32_t, kFanOut> ranks;
    const auto set_of = [&](uint32_t i) {
      return Set::either(float_of(picks[i]) < push_share, up_, pairs_);
    };
    for (uint32_t i = 0; i < kFanOut; ++i) {
      const Set set = set_of(i);
      ranks[i] = below(set.total(), places[i], 0);
      nodes[i] = set.descend(kLevels, 1, 0, ranks[i]);
      set.prefetch_counts(nodes[i] * kFanOut);
    }
    for (uint32_t i = 0; i < kFanOut; ++i) {
      const uint32_t bit = 64 * set_of(i).descend(1, 0, nodes[i], ranks[i]);
      const uint32_t site = bit - pair_bit(0, axis_of(bit));
      Group::prefetch(replica_.words + lattice_.plane(Plane::flipped) + site / 64, 1);
      up_.prefetch_bit(site);
      up_.prefetch_counts(site / 64);
      const Around others = around(site);
      for (uint32_t axis = 0; axis < kDimension; ++axis) {
        pairs_.prefetch_bit(pair_bit(site, axis));
        pairs_.prefetch_counts(pair_bit(site, axis) / 64);
        if (axis == 0) continue;
        up_.prefetch_bit(others[axis].behind);
        up_.prefetch_bit(others[axis].ahead);
      }
    }
  }

  EASTSIM_INLINE void find_pairs() {
    const uint64_t* up = replica_.words + job_.plane(Plane::up);
    Group::sync();
    for (uint32_t w = Group::lane(); w < lattice_.words(); w += Group::kWidth) {
      std::array<uint64_t, kDimension> pairs{};
      for (uint64_t rest = up[w]; rest != 0; rest &= rest - 1) {
        const Around others = around(64 * w + lowest_bit(rest));
        for (uint32_t axis = 0; axis < kDimension; ++axis)
          pairs[axis] |= rest & (0 - rest) & (0 - uint64_t{up_.at(others[axis].ahead)});
      }
      for (uint32_t axis = 0; axis < kDimension; ++axis)
        pair_bits_[axis * lattice_.words() + w] = pairs[axis];
    }
    Group::sync();
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t step_from(uint32_t site, uint32_t axis,
                                                  bool forwards) const {
    const Around others = around(site);
    Neighbours chosen = others[0];
    for (uint32_t other = 1; other < kDimension; ++other) {
      chosen = {blend(axis == other, others[other].behind, chosen.behind),
                blend(axis == other, others[other].ahead, chosen.ahead)};
    }
    return blend(forwards, chosen.ahead, chosen.behind);
  }

  /// Returns true if the next sample time is reached, in which case the rest of the draws go
  /// unused. Within one refill the time is a float, which is then added to the compensated clock.
  EASTSIM_INLINE bool use_one_refill() {
    Progress& progress = *replica_.progress;
    const Rule& rule = job_.rule;
    const auto pair_rate = static_cast<float>(rule.summed(1, 1));
    const float push_rate = job_.rates.up * pair_rate * kDimension;
    const auto softness = static_cast<float>(rule.unaided_rate());
    const float soft_up_edge = job_.rates.up * softness * to_float(lattice_.sites);
    const auto backwards = static_cast<uint32_t>(rule.summed(0, 1) / rule.summed(1, 1) * 0x1p32);

    const LatticeDraws<Group> draws = LatticeDraws<Group>::of(job_, progress);
    if constexpr (Group::kWidth == 1 && kLevels > 3) {
      const float pushes = to_float(up_.total()) * push_rate;
      fetch_ahead(draws.pick, draws.rank_high,
                  pushes / (pushes + to_float(pairs_.total()) * pair_rate));
    }
    const auto horizon = static_cast<float>(progress.until(job_.schedule.times[progress.sample]));
    float elapsed = 0;
    uint32_t events = 0;
    EASTSIM_NO_UNROLL
    for (; events < kFanOut; ++events) {
      // Rare classes come first, where the uniform variate is finest.
      const float soft_edge = soft_up_edge + to_float(up_.total()) * softness;
      const float push_edge = soft_edge + to_float(up_.total()) * push_rate;
      const float total = push_edge + to_float(pairs_.total()) * pair_rate;
      elapsed += float_of(Group::fetch(draws.wait, events)) / total;
      if (!(elapsed < horizon)) break;
      const float pick = float_of(Group::fetch(draws.pick, events)) * total;
      const uint32_t high = Group::fetch(draws.rank_high, events);
      const uint32_t low = Group::fetch(draws.rank_low, events);
      if (pick < soft_edge) [[unlikely]] {
        const bool rises = pick < soft_up_edge;
        const uint32_t site =
            rises ? below(lattice_.sites, high, low) : up_.find(below(up_.total(), high, low));
        if (!rises || up_.at(site) == 0) flip(site, rises, true, 0, elapsed);
        continue;
      }
      const bool rises = pick < push_edge;
      const Set set = Set::either(rises, up_, pairs_);
      const uint64_t place = scaled(set.total(), high, low);
      const uint32_t bit = set.find(static_cast<uint32_t>(place >> 32));
      // The remaining bits of the draw are still uniform, and choose the axis and then the
      // direction.
      const uint64_t way = (place & ~0U) * kDimension;
      const bool forwards = static_cast<uint32_t>(way) >= backwards;
      const uint32_t from = bit - pair_bit(0, axis_of(bit));
      const uint32_t axis = blend(rises, static_cast<uint32_t>(way >> 32), axis_of(bit));
      const uint32_t next = step_from(from, axis, forwards);
      const uint32_t site = blend(rises, next, blend(forwards, next, from));
      if (up_.at(site) != static_cast<uint32_t>(rises))
        flip(site, rises, false, Group::fetch(draws.coin, events), elapsed);
    }
    Group::sync();
    if (Group::leader()) {
      if (events == kFanOut) progress.advance(elapsed);
      progress.events += events;
      ++progress.step;
    }
    Group::sync();
    return events < kFanOut;
  }

  /// Bit a is the neighbour behind along axis a, and bit kDimension + a the one ahead.
  [[nodiscard]] EASTSIM_INLINE uint32_t up_among(const Around& others) const {
    uint32_t bits = 0;
    for (uint32_t axis = 0; axis < kDimension; ++axis)
      bits |= up_.at(others[axis].behind) << axis | up_.at(others[axis].ahead)
                                                        << (kDimension + axis);
    return bits;
  }
  EASTSIM_INLINE static Neighbours counted(uint32_t bits) {
    return {count_bits(bits & ((1U << kDimension) - 1)), count_bits(bits >> kDimension)};
  }

  /// With a threshold, attempts could go on for ever although none can succeed. So the run checks
  /// for that now and then, at steps that do not depend on where it pauses. A frozen lattice takes
  /// no more steps.
  [[nodiscard]] EASTSIM_INLINE bool is_found_frozen() const {
    const Rule& rule = job_.rule;
    if (!rule.is_cooperative() || rule.is_soft()) return false;
    if (static_cast<uint32_t>(replica_.progress->step) % (8 * lattice_.words()) != 1) return false;
    EASTSIM_NO_UNROLL
    for (uint32_t site = 0; site < lattice_.sites; ++site) {
      if (up_.at(site) == 0 && job_.rates.up == 0) continue;
      const Neighbours up = counted(up_among(around(site)));
      if (rule.allows(up.behind, up.ahead)) return false;
    }
    return true;
  }

  EASTSIM_INLINE void flip(uint32_t site, bool rises, bool is_soft, uint32_t coin, float elapsed) {
    const Around others = around(site);
    uint32_t up_neighbours = up_among(others);
    if (const Rule& rule = job_.rule; !is_soft && !rule.is_additive()) {
      const Neighbours up = counted(up_neighbours);
      const double rate = rule.from_neighbours(up.behind, up.ahead);
      if (rate == 0 || coin * 0x1p-32 * rule.summed(up.behind, up.ahead) > rate) return;
    }
    const uint32_t change = rises ? 1 : ~0U;
    up_.toggle(site, change);
    for (; up_neighbours != 0; up_neighbours &= up_neighbours - 1) {
      const uint32_t which = lowest_bit(up_neighbours);
      uint32_t pair = pair_bit(site, which - kDimension);
      for (uint32_t axis = 0; axis < kDimension; ++axis)
        pair = blend(which == axis, pair_bit(others[axis].behind, axis), pair);
      pairs_.toggle(pair, change);
    }
    if (!Group::leader()) return;
    set_bit(replica_.words + lattice_.plane(Plane::flipped), site);
    if (job_.watch != Watch::nothing)
      note_flip(job_, replica_, site, rises, replica_.progress->after(elapsed));
  }

  const SpinJob& job_;
  const ReplicaView& replica_;
  Lattice lattice_;
  LatticeLayout layout_;
  uint64_t* pair_bits_;
  Set up_, pairs_;
};

/// Calls use.template operator()<kDimension, kLevels>() with the dimension and the tree levels of a
/// lattice.
template <class Use>
auto with_shape_of(const Lattice& lattice, Use use) {
  return lattice.with_dimension([&]<uint32_t kDimension>() {
    const uint32_t levels = LatticeLayout::of(lattice).levels;
    return levels == 2   ? use.template operator()<kDimension, 2>()
           : levels == 3 ? use.template operator()<kDimension, 3>()
                         : use.template operator()<kDimension, 5>();
  });
}

}  // namespace eastsim::core
