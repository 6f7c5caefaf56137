// A 32-ary tree of minima. A key holds a length above its index, so the root names the shortest
// superdomain with no descent, and ties go to the lower index.
#pragma once

#include "eastsim/core/base/replica.hpp"
#include "eastsim/core/base/scalar_lane.hpp"
#include "eastsim/core/jobs/superdomain_job.hpp"

namespace eastsim::core {

inline constexpr uint32_t kIndexBits = 24;
static_assert(kMostSuperdomains <= 1U << kIndexBits);

/// A key cannot hold a greater length, so longer superdomains get this one. Every key is then also
/// the bits of a finite, positive double.
inline constexpr uint64_t kLongestKeyLength = uint64_t{120} << 32;
inline constexpr uint64_t kNoKey = (kLongestKeyLength + 1) << kIndexBits;

EASTSIM_INLINE uint64_t key_of(uint64_t length, uint32_t index) {
  EASTSIM_EXPECT(index >> kIndexBits == 0);
  return (smaller(length, uint64_t{kLongestKeyLength}) << kIndexBits) | index;
}

EASTSIM_INLINE uint32_t index_of(uint64_t key) {
  return static_cast<uint32_t>(key & ((1U << kIndexBits) - 1));
}

/// The number of keys in each part of the tree, rounded up to whole nodes: the leaves, the level
/// above them, and all higher levels together.
struct MinTreeShape {
  uint32_t leaves, lower, upper;

  EASTSIM_INLINE static MinTreeShape over(uint32_t size) {
    const uint32_t leaf_nodes = nodes_over(size);
    MinTreeShape shape{leaf_nodes * kFanOut, nodes_over(leaf_nodes) * kFanOut, 0};
    for (uint32_t nodes = nodes_over(leaf_nodes); nodes > 1; nodes = nodes_over(nodes)) {
      shape.upper += nodes_over(nodes) * kFanOut;
    }
    return shape;
  }
};

struct MinTreeStorage {
  uint64_t* leaves;
  uint64_t* lower;
  uint64_t* upper;
};

/// As in the count tree, lane j of a warp touches only entry j of any node.
template <class Group>
class MinTree {
 public:
  /// key_at(index) gives each leaf.
  template <class KeyAt>
  EASTSIM_INLINE MinTree(const MinTreeStorage& storage, uint32_t size, KeyAt key_at)
      : storage_(storage), lower_nodes_(nodes_over(nodes_over(size))) {
    const MinTreeShape shape = MinTreeShape::over(size);
    fill(storage.leaves, shape.leaves, [&](uint32_t i) { return i < size ? key_at(i) : kNoKey; });
    fill(storage.lower, shape.lower, [](uint32_t) { return kNoKey; });
    fill(storage.upper, shape.upper, [](uint32_t) { return kNoKey; });
    EASTSIM_NO_UNROLL
    for (uint32_t node = 0; node < nodes_over(size); ++node) mend(node);
  }

  /// The least key. It is valid once mend() has been called for every change.
  [[nodiscard]] EASTSIM_INLINE uint64_t least() const { return least_; }

  /// Guesses which index will be least once the present least has gone. The search stops two levels
  /// above the leaves, so that it reads only what is in cache.
  [[nodiscard]] EASTSIM_INLINE uint32_t guess_runner_up() const {
    uint32_t node = index_of(least_) / kFanOut;
    uint64_t key = kNoKey;
    const uint64_t* level = storage_.upper;
    for (uint32_t nodes = lower_nodes_; nodes > 1; nodes = nodes_over(nodes)) {
      node /= kFanOut;
      key = smaller(key, Group::least_without(level + (node & ~(kFanOut - 1)), node % kFanOut));
      level += size_t{nodes_over(nodes)} * kFanOut;
    }
    return index_of(key);
  }

  EASTSIM_INLINE void prefetch(uint32_t index) const {
    Group::prefetch(storage_.leaves + (index & ~(kFanOut - 1)), kFanOut);
    Group::prefetch(storage_.lower + (index / kFanOut & ~(kFanOut - 1)), kFanOut);
  }

  EASTSIM_INLINE void set(uint32_t index, uint64_t key) { put(storage_.leaves, index, key); }

  /// Brings the levels above one node of leaves up to date.
  EASTSIM_INLINE void mend(uint32_t node) {
    uint64_t key = Group::least_in(storage_.leaves + size_t{node} * kFanOut);
    key = Group::replace_and_least(storage_.lower + (node & ~(kFanOut - 1)), node % kFanOut, key);
    uint64_t* level = storage_.upper;
    for (uint32_t nodes = lower_nodes_; nodes > 1; nodes = nodes_over(nodes)) {
      node /= kFanOut;
      key = Group::replace_and_least(level + (node & ~(kFanOut - 1)), node % kFanOut, key);
      level += size_t{nodes_over(nodes)} * kFanOut;
    }
    least_ = key;
  }

 private:
  template <class KeyAt>
  EASTSIM_INLINE static void fill(uint64_t* level, uint32_t size, KeyAt key_at) {
    EASTSIM_NO_UNROLL
    for (uint32_t i = Group::lane(); i < size; i += Group::kWidth) level[i] = key_at(i);
  }

  EASTSIM_INLINE static void put(uint64_t* level, uint32_t index, uint64_t key) {
    if (index % Group::kWidth == Group::lane()) level[index] = key;
  }

  MinTreeStorage storage_;
  uint32_t lower_nodes_;
  uint64_t least_ = kNoKey;
};

}  // namespace eastsim::core
