// A set of bits with a 32-ary tree of counts over its words, to find the k-th in order.
//
// As in the count tree, entry j of a node counts the children before j, and lane j of a warp
// touches only entry j of any node.
#pragma once

#include <array>
#include <cstddef>

#include "eastsim/core/base/replica.hpp"
#include "eastsim/core/base/scalar_lane.hpp"

namespace eastsim::core {

/// A tree of kLevels levels covers up to 32^kLevels words.
template <class Group, uint32_t kLevels>
class RankedBits {
 public:
  /// The caller owns both arrays. `counts` must have entries_over(words) entries.
  EASTSIM_INLINE RankedBits(uint64_t* bits, uint32_t words, uint32_t* counts)
      : bits_(bits), words_(words), counts_(counts) {}

  EASTSIM_INLINE static uint32_t entries_over(uint32_t words) {
    return first_entry(words, kLevels);
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t total() const { return total_; }
  [[nodiscard]] EASTSIM_INLINE uint32_t at(uint32_t bit) const {
    return static_cast<uint32_t>(bits_[bit / 64] >> (bit % 64)) & 1;
  }

  EASTSIM_INLINE void recount() {
    EASTSIM_EXPECT(words_ <= uint64_t{1} << (5 * kLevels));
    total_ = 0;
    EASTSIM_NO_UNROLL
    for (uint32_t i = Group::lane(); i < entries_over(words_); i += Group::kWidth) counts_[i] = 0;
    EASTSIM_NO_UNROLL
    for (uint32_t word = 0; word < words_; ++word) add(word, count_bits(bits_[word]));
  }

  /// `change` is 1 for a bit that is clear, and -1 for one that is set.
  EASTSIM_INLINE void toggle(uint32_t bit, uint32_t change) {
    add(bit / 64, change);
    Group::sync();
    if (Group::leader()) bits_[bit / 64] ^= uint64_t{1} << (bit % 64);
    Group::sync();
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t find(uint32_t rank) const {
    EASTSIM_EXPECT(rank < total_);
    const uint32_t word = descend(kLevels, 0, 0, rank);
    return 64 * word + Group::place_of(bits_[word], rank);
  }

  /// Descends from a node that has `from` levels below it to the node that holds `rank` and has
  /// `to` levels below it. A word has no level below it.
  EASTSIM_INLINE uint32_t descend(uint32_t from, uint32_t to, uint32_t node, uint32_t& rank) const {
    for (uint32_t level = from; level-- != to;) {
      node = node * kFanOut +
             Group::descend(counts_ + (first_entry(words_, level) + node * kFanOut + Group::lane()),
                            0, ~0U, rank);
    }
    return node;
  }

  EASTSIM_INLINE void prefetch_counts(uint32_t word) const {
    Group::prefetch(reinterpret_cast<const uint64_t*>(counts_ + (word & ~(kFanOut - 1))),
                    kFanOut / 2);
  }
  EASTSIM_INLINE void prefetch_bit(uint32_t bit) const { Group::prefetch(bits_ + bit / 64, 1); }

  /// Chooses one of two sets without a branch. The result is only for reading.
  EASTSIM_INLINE static RankedBits either(bool first, const RankedBits& a, const RankedBits& b) {
    const auto pick = [first](auto* x, auto* y) {
      if constexpr (Group::kWidth == 1) return std::array{y, x}[static_cast<size_t>(first)];
      return first ? x : y;
    };
    RankedBits chosen(pick(a.bits_, b.bits_), blend(first, a.words_, b.words_),
                      pick(a.counts_, b.counts_));
    chosen.total_ = blend(first, a.total_, b.total_);
    return chosen;
  }

 private:
  /// Where a level starts among the counts. Level 0 is directly above the words, and comes first.
  /// (nvcc 13.0 never finishes compiling this if each level's size is derived from the one before.)
  EASTSIM_INLINE static uint32_t first_entry(uint32_t words, uint32_t level) {
    uint32_t first = 0;
    for (uint32_t below = 1; below <= kLevels; ++below) {
      first += below <= level ? (((words - 1) >> (5 * below)) + 1) * kFanOut : 0;
    }
    return first;
  }

  EASTSIM_INLINE void add(uint32_t child, uint32_t change) {
    total_ += change;
    for (uint32_t level = 0; level < kLevels; ++level, child /= kFanOut) {
      Group::add_after(
          counts_ + (first_entry(words_, level) + (child & ~(kFanOut - 1)) + Group::lane()),
          child % kFanOut, change);
    }
  }

  uint64_t* bits_;
  uint32_t words_;
  uint32_t* counts_;
  uint32_t total_ = 0;
};

}  // namespace eastsim::core
