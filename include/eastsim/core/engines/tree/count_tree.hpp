// A 32-ary segment tree of the number of sites in each class, over words of 64 sites.
//
// Entry j of a node counts the children before j, so one comparison across a node finds the child
// that holds a rank. Lane j of a warp touches only entry j of any node, so the tree needs no
// barrier, and the root is one register a class.
#pragma once

#include <array>
#include <cstddef>

#include "eastsim/core/base/replica.hpp"
#include "eastsim/core/model/east_rule.hpp"

namespace eastsim::core {

enum class EventClass : uint32_t { folded, up, down };

template <EventClass Kind, class T>
EASTSIM_INLINE const T& member(const Classes<T>& classes) {
  if constexpr (Kind == EventClass::folded) return classes.folded;
  if constexpr (Kind == EventClass::up) return classes.up;
  return classes.down;
}

/// The number of entries in each level below the root. A leaf entry packs all three classes. The
/// other levels have three entries for each child, and exist only if the root alone is too narrow.
struct CountTreeShape {
  uint32_t leaves, lower, upper;

  EASTSIM_INLINE static CountTreeShape over(uint32_t words) {
    const uint32_t leaf_nodes = nodes_over(words);
    const uint32_t lower_nodes = leaf_nodes > kFanOut ? nodes_over(leaf_nodes) : 0;
    const uint32_t upper_nodes = lower_nodes > kFanOut ? nodes_over(lower_nodes) : 0;
    return {leaf_nodes * kFanOut, lower_nodes * 3 * kFanOut, upper_nodes * 3 * kFanOut};
  }
};

/// The caller owns the storage. A level that the shape lacks is null.
struct CountTreeStorage {
  uint32_t* leaves;
  uint32_t* lower;
  uint32_t* upper;
};

template <class Group>
class CountTree {
 public:
  EASTSIM_INLINE explicit CountTree(const CountTreeStorage& storage) : storage_(storage) {}

  EASTSIM_INLINE void clear(uint32_t words) {
    const CountTreeShape shape = CountTreeShape::over(words);
    EASTSIM_EXPECT((storage_.lower != nullptr) == (shape.lower != 0));
    EASTSIM_EXPECT((storage_.upper != nullptr) == (shape.upper != 0));
    clear_level(storage_.leaves, shape.leaves);
    if (storage_.lower != nullptr) clear_level(storage_.lower, shape.lower);
    if (storage_.upper != nullptr) clear_level(storage_.upper, shape.upper);
    root_ = {};
    totals_ = {};
  }

  [[nodiscard]] EASTSIM_INLINE const Classes<uint32_t>& totals() const { return totals_; }

  /// Changes the counts of one word. A decrease is passed as its unsigned wrap-around.
  EASTSIM_INLINE void add(uint32_t word, const Classes<uint32_t>& change) {
    Group::add_after(storage_.leaves + (word & ~(kFanOut - 1)) + Group::lane(), word % kFanOut,
                     change.folded + (change.up << 10) + (change.down << 20));
    uint32_t child = word / kFanOut;
    if (storage_.lower != nullptr) child = add_in_level(storage_.lower, child, change);
    if (storage_.upper != nullptr) child = add_in_level(storage_.upper, child, change);
    Group::add_after(root_.folded.data(), child, change.folded);
    Group::add_after(root_.up.data(), child, change.up);
    Group::add_after(root_.down.data(), child, change.down);
    totals_ = {totals_.folded + change.folded, totals_.up + change.up, totals_.down + change.down};
  }

  /// Returns the word that holds member `rank` of a class, and changes `rank` to the rank within
  /// that word.
  template <EventClass Kind>
  EASTSIM_INLINE uint32_t find(uint32_t& rank) const {
    constexpr auto kIndex = static_cast<uint32_t>(Kind);
    uint32_t child = Group::descend(member<Kind>(root_).data(), 0, ~0U, rank);
    if (storage_.upper != nullptr) child = find_in_level(storage_.upper, child, kIndex, rank);
    if (storage_.lower != nullptr) child = find_in_level(storage_.lower, child, kIndex, rank);
    // 31 words hold at most 662 folded sites, 992 of the up class and 1984 of the down class.
    constexpr uint32_t kField = Kind == EventClass::down ? 0xFFF : 0x3FF;
    const uint32_t first = child * kFanOut;
    return first +
           Group::descend(storage_.leaves + first + Group::lane(), 10 * kIndex, kField, rank);
  }

 private:
  EASTSIM_INLINE static void clear_level(uint32_t* level, uint32_t entries) {
    EASTSIM_NO_UNROLL
    for (uint32_t i = Group::lane(); i < entries; i += Group::kWidth) level[i] = 0;
  }

  EASTSIM_INLINE static uint32_t add_in_level(uint32_t* level, uint32_t child,
                                              const Classes<uint32_t>& change) {
    uint32_t* node = level + (child / kFanOut * 3 * kFanOut + Group::lane());
    Group::add_after(node, child % kFanOut, change.folded);
    Group::add_after(node + kFanOut, child % kFanOut, change.up);
    Group::add_after(node + size_t{2} * kFanOut, child % kFanOut, change.down);
    return child / kFanOut;
  }

  EASTSIM_INLINE static uint32_t find_in_level(const uint32_t* level, uint32_t node, uint32_t kind,
                                               uint32_t& rank) {
    return node * kFanOut +
           Group::descend(level + ((3 * node + kind) * kFanOut + Group::lane()), 0, ~0U, rank);
  }

  Classes<typename Group::Row> root_{};
  CountTreeStorage storage_;
  Classes<uint32_t> totals_{};
};

}  // namespace eastsim::core
