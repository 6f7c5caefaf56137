// What core::FlippedPairs counts, by a CPU thread that has vectors and memory to spare.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::cpu {

/// For each distance from 0 on, the pairs of set bits that are so far apart along an axis, going
/// round the lattice. There must be a word to read after the plane.
void count_pairs(const core::Lattice& lattice, const std::uint64_t* plane, std::uint32_t distances,
                 std::int64_t* pairs);

/// The group of one such thread.
struct Thread : core::SoleThread {
  static constexpr auto count_pairs = cpu::count_pairs;
};

}  // namespace eastsim::cpu
