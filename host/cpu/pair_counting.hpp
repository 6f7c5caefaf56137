// Counts the pairs of core::FlippedPairs on a CPU, with vectors and some scratch memory.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::cpu {

/// For each distance from 0 on, counts the pairs of set bits that are this far apart along an axis
/// of a periodic lattice. One word beyond the end of the plane must be readable.
void count_pairs(const core::Lattice& lattice, const std::uint64_t* plane, std::uint32_t distances,
                 std::int64_t* pairs);

/// The group of a single CPU thread, which counts pairs in this way.
struct Thread : core::SoleThread {
  static constexpr auto count_pairs = cpu::count_pairs;
};

}  // namespace eastsim::cpu
