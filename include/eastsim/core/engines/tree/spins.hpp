// The spins of one chain together with the tree that counts their classes, kept in step.
#pragma once

#include "eastsim/core/base/bit_plane.hpp"
#include "eastsim/core/engines/tree/count_tree.hpp"
#include "eastsim/core/engines/tree/transitions.hpp"

namespace eastsim::core {

/// The memory that the engine works in: the replica's own planes, or copies of them in faster
/// memory.
struct TreeStorage {
  uint64_t* up;
  uint64_t* folded;
  CountTreeStorage tree;
};

/// The outcome of an event. Bit 0 is its site, and bit 1 the right neighbour.
struct Flips {
  uint32_t changed;  ///< The sites that became plainly up, or stopped being so.
  uint32_t first;    ///< The sites that flipped for the first time.
  uint32_t now_up;
};

template <class Group>
class TreeSpins {
 public:
  EASTSIM_INLINE TreeSpins(const TreeStorage& storage, uint64_t* flipped, uint32_t sites, bool ring)
      : tree_(storage.tree),
        up_(storage.up),
        folded_(storage.folded),
        flipped_(flipped),
        sites_(sites),
        ring_(ring) {}

  [[nodiscard]] EASTSIM_INLINE const Classes<uint32_t>& totals() const { return tree_.totals(); }

  EASTSIM_INLINE void recount() {
    tree_.clear(words_for(sites_));
    EASTSIM_NO_UNROLL
    for (uint32_t w = 0; w < words_for(sites_); ++w) tree_.add(w, counts_in(w));
  }

  /// Returns the site that is member `rank` of a class, counting in site order.
  template <EventClass Kind>
  [[nodiscard]] EASTSIM_INLINE uint32_t find(uint32_t rank) const {
    EASTSIM_EXPECT(rank < member<Kind>(totals()));
    const uint32_t word = tree_.template find<Kind>(rank);
    // Bits past the last site come after every true member, so they need no mask here.
    return 64 * word + Group::place_of(member<Kind>(classes_in(word)), rank);
  }

  EASTSIM_INLINE Flips perform(uint32_t site, uint32_t coins) {
    EASTSIM_EXPECT(site < sites_);
    // An event changes two sites, and the classes of three. These usually lie in one word.
    const uint32_t word = site / 64;
    const uint32_t bit = site % 64;
    if (bit >= 62 || site + 2 >= sites_) [[unlikely]] {
      return perform_at_edge(site, coins);
    }
    const uint64_t up = up_[word];
    const uint64_t folded = folded_[word];
    const uint64_t flipped = flipped_[word];
    const Spins<uint32_t> before{static_cast<uint32_t>(up >> bit),
                                 static_cast<uint32_t>(folded >> bit),
                                 static_cast<uint32_t>(flipped >> bit)};
    const Transition& event = transition(before, coins);
    const uint32_t first = event.flips & ~before.flipped;
    const auto widened = [](int change) { return static_cast<uint32_t>(change); };
    tree_.add(word, {widened(event.count_change.folded), widened(event.count_change.up),
                     widened(event.count_change.down)});
    Group::sync();
    if (Group::leader()) {
      up_[word] = up ^ (uint64_t{event.up_change} << bit);
      folded_[word] = folded ^ (uint64_t{event.folded_change} << bit);
      if (first != 0) flipped_[word] = flipped ^ (uint64_t{first} << bit);
    }
    Group::sync();
    return {event.up_change, first, before.up ^ event.up_change};
  }

 private:
  EASTSIM_INLINE Flips perform_at_edge(uint32_t site, uint32_t coins) {
    const bool has_right = ring_ || site + 1 < sites_;
    const auto pair_in = [&](const uint64_t* plane) {
      return bit_at(plane, site) | (has_right ? bit_at(plane, wrapped(site + 1, sites_)) << 1 : 0);
    };
    const Spins<uint32_t> before{pair_in(up_), pair_in(folded_), pair_in(flipped_)};
    const Transition& event = transition(before, has_right ? coins : coins & ~kMayFold);
    // Four values of two bits each are packed in one word, because a kernel is shortest of
    // registers here.
    const uint32_t packed = event.up_change | event.folded_change << 2 |
                            (event.flips & ~before.flipped) << 4 |
                            (before.up ^ event.up_change) << 6;
    EASTSIM_NO_UNROLL
    for (uint32_t k = 0; k < (has_right ? 2U : 1U); ++k) {
      toggle(wrapped(site + k, sites_),
             {packed >> k & 1, packed >> (k + 2) & 1, packed >> (k + 4) & 1});
    }
    return {packed & 3, packed >> 4 & 3, packed >> 6};
  }

  [[nodiscard]] EASTSIM_INLINE Classes<uint64_t> classes_in(uint32_t word) const {
    const uint64_t left = word != 0 ? up_[word - 1] >> 63 : ring_ ? bit_at(up_, sites_ - 1) : 1;
    return classify(up_[word], folded_[word], right_of(up_[word]) | left);
  }

  [[nodiscard]] EASTSIM_INLINE Classes<uint32_t> counts_in(uint32_t word) const {
    const Classes<uint64_t> sites = classes_in(word);
    const uint64_t on_chain = low_bits(smaller(sites_ - 64 * word, 64U));
    return {count_bits(sites.folded), count_bits(sites.up & on_chain), count_bits(sites.down)};
  }

  /// Changes one site anywhere, with its effect on the next word round the ring.
  EASTSIM_INLINE void toggle(uint32_t site, const Spins<uint32_t>& change) {
    const uint32_t word = site / 64;
    count_around(site, ~0U);
    Group::sync();
    if (Group::leader()) {
      up_[word] ^= uint64_t{change.up} << (site % 64);
      folded_[word] ^= uint64_t{change.folded} << (site % 64);
      flipped_[word] ^= uint64_t{change.flipped} << (site % 64);
    }
    Group::sync();
    count_around(site, 1);
  }

  /// Adds `sign` times the counts of a site's word, and of its right neighbour's if that is
  /// another. This is rare, and written to need few registers.
  EASTSIM_INLINE void count_around(uint32_t site, uint32_t sign) {
    const uint32_t last = wrapped(site + 1, sites_) / 64;
    EASTSIM_NO_UNROLL
    for (uint32_t word = site / 64;; word = last) {
      const Classes<uint32_t> counts = counts_in(word);
      tree_.add(word, {sign * counts.folded, sign * counts.up, sign * counts.down});
      if (word == last) return;
    }
  }

  CountTree<Group> tree_;
  uint64_t* up_;
  uint64_t* folded_;
  uint64_t* flipped_;
  uint32_t sites_;
  bool ring_;
};

}  // namespace eastsim::core
