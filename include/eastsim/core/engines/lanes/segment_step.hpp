// One event of one segment, in 32-bit arithmetic with no branch. A GPU thread runs this on
// scalars, and the CPU on vectors of segments.
#pragma once

#include "eastsim/core/base/random.hpp"
#include "eastsim/core/base/variates.hpp"
#include "eastsim/core/model/east_rule.hpp"
#include "eastsim/core/model/rates.hpp"

namespace eastsim::core {

/// 64 sites, as one word of even sites and one of odd sites. Moving to a neighbour then takes one
/// shift, and a class that never holds two neighbours fits in one word.
template <class Word>
struct SplitSites {
  Word even, odd;

  EASTSIM_INLINE friend SplitSites operator&(const SplitSites& a, const SplitSites& b) {
    return {a.even & b.even, a.odd & b.odd};
  }
  EASTSIM_INLINE friend SplitSites operator|(const SplitSites& a, const SplitSites& b) {
    return {a.even | b.even, a.odd | b.odd};
  }
  EASTSIM_INLINE friend SplitSites operator^(const SplitSites& a, const SplitSites& b) {
    return {a.even ^ b.even, a.odd ^ b.odd};
  }
  EASTSIM_INLINE friend SplitSites operator~(const SplitSites& a) { return {~a.even, ~a.odd}; }
  EASTSIM_INLINE friend SplitSites right_of(const SplitSites& a) { return {a.odd << 1, a.even}; }
  EASTSIM_INLINE friend SplitSites left_of(const SplitSites& a) { return {a.odd, a.even >> 1}; }
};

/// The state of a running segment. Its last site is site 63, and any sites before its first stay
/// down.
template <class Word, class Real>
struct Lane {
  Spins<SplitSites<Word>> spins;
  SplitSites<Word> mobile_first;  ///< Holds the first site while the neighbour on its left is up.
  SplitSites<Word> watched;       ///< The sites whose flips interrupt the lane.
  Xoshiro<Word> random;
  Real elapsed, excess;  ///< The time since the last stop is elapsed - excess.
  Real gap, gap_low;     ///< The time from the last stop to the next is gap + gap_low.
};

/// Draws an event, and performs it unless it falls after the next stop. Returns whether the lane
/// may go on: it has neither reached the stop nor flipped a watched site.
template <class Word, class Real>
EASTSIM_INLINE auto step(Lane<Word, Real>& lane, const Rates& rates) {
  const Word zero(0U);
  const SplitSites<Word> up = lane.spins.up;
  const Classes<SplitSites<Word>> sites =
      classify(up, lane.spins.folded, right_of(up) | lane.mobile_first);
  const Word even_down = count_bits(sites.down.even);
  const Real folded_edge =
      to_float(count_bits(sites.folded.even | sites.folded.odd)) * rates.folded;
  const Real up_edge = folded_edge + to_float(count_bits(sites.up.even | sites.up.odd)) * rates.up;
  const Real total = up_edge + to_float(even_down + count_bits(sites.down.odd)) * rates.down;

  // Rare classes come first, where the uniform variate is finest. They do not need the coin, so it
  // supplies the variate's low digits.
  const Word coin = lane.random.next();
  const Real pick = uniform(lane.random.next(), coin) * total;
  const auto is_folded = pick < folded_edge;
  const auto is_rare = pick < up_edge;
  const Real edge = select(is_rare, select(is_folded, Real(0.0F), folded_edge), up_edge);
  const Real inverse =
      select(is_rare, select(is_folded, Real(rates.folded_inverse), Real(rates.up_inverse)),
             Real(rates.down_inverse));
  const Word rank = to_word((pick - edge) * inverse);
  const auto is_even = rank < even_down;
  const SplitSites<Word> chosen{select(is_rare, select(is_folded, sites.folded.even, sites.up.even),
                                       select(is_even, sites.down.even, zero)),
                                select(is_rare, select(is_folded, sites.folded.odd, sites.up.odd),
                                       select(is_even, zero, sites.down.odd))};
  const Word skipped = select(is_rare, zero, select(is_even, zero, even_down));

  // The clock is Kahan's compensated sum. A frozen segment waits for an infinite time, which
  // rightly fails the comparison with the next stop.
  const Real wait = exponential(lane.random.next()) / total - lane.excess;
  const Real elapsed = lane.elapsed + wait;
  lane.excess = (elapsed - lane.elapsed) - wait;
  lane.elapsed = elapsed;
  const auto in_time = (elapsed - lane.gap) - lane.excess < lane.gap_low;

  const Word bit = select(in_time, nth_bit(chosen.even | chosen.odd, rank - skipped), zero);
  const Word reveals_up = select(rates.reveals_up(coin), Word(~0U), zero);
  const Word stays_up = select(rates.stays_up(coin), Word(~0U), zero);
  const SplitSites<Word> all_but_last{Word(rates.foldable), Word(rates.foldable >> 1)};
  perform_event(lane.spins, chosen & SplitSites<Word>{bit, bit}, all_but_last,
                {reveals_up, reveals_up}, {stays_up, stays_up});

  const SplitSites<Word> seen = (lane.spins.up ^ up) & lane.watched;
  return both(in_time, (seen.even | seen.odd) == zero);
}

}  // namespace eastsim::core
