// What is fixed while a ring of superdomains runs, and where its state and tallies lie in memory.
#pragma once

#include <cstddef>

#include "eastsim/core/base/random.hpp"
#include "eastsim/core/model/superdomain_rule.hpp"

namespace eastsim::core {

inline constexpr uint32_t kMostSuperdomains = 1 << 24;

/// The counts that are taken at every sample. They stay zero once a ring has run out of
/// superdomains.
enum class SuperdomainCount : uint32_t { superspins, persistent, unswept, total_length, kinds };

/// One cascade is recorded as an example: its reach, then three lengths before it, and then two
/// lengths after it.
inline constexpr uint32_t kCascadeTallies = 6;

struct SuperdomainJob {
  Key key;
  uint32_t size;
  uint32_t samples;
  uint32_t bins;  ///< The bins of the histogram of lengths beyond d_r.
  uint32_t regenerate;
  double initial_mean;
  uint64_t example_reach;  ///< The example is the first suitable cascade from this reach on.
  const double* schedule;  ///< The rising values of d_r, and then the width of a bin at each.

  [[nodiscard]] EASTSIM_INLINE size_t state_size() const { return size_t{2} * size; }
  [[nodiscard]] EASTSIM_INLINE size_t count(SuperdomainCount which, uint32_t sample) const {
    return size_t{static_cast<uint32_t>(which)} * samples + sample;
  }
  [[nodiscard]] EASTSIM_INLINE size_t lengths(uint32_t sample) const {
    return count(SuperdomainCount::kinds, 0) + size_t{sample} * bins;
  }
  [[nodiscard]] EASTSIM_INLINE size_t cascade() const { return lengths(samples); }
  [[nodiscard]] EASTSIM_INLINE size_t tally_size() const { return cascade() + kCascadeTallies; }
};

/// A superdomain and the index of the next, in two words. Zero length marks an absorbed one.
struct SuperdomainSlot {
  Superdomain domain;
  uint32_t next;

  EASTSIM_INLINE static SuperdomainSlot load(const uint64_t* words, uint32_t index) {
    const uint64_t first = words[size_t{2} * index];
    const uint64_t second = words[size_t{2} * index + 1];
    return {{first >> 12, second >> 13, (second >> 12 & 1) != 0},
            static_cast<uint32_t>((first & 0xFFF) << 12 | (second & 0xFFF))};
  }

  EASTSIM_INLINE void store(uint64_t* words, uint32_t index) const {
    words[size_t{2} * index] = domain.length << 12 | next >> 12;
    words[size_t{2} * index + 1] =
        domain.unswept << 13 | (domain.persistent ? 0x1000 : 0) | (next & 0xFFF);
  }
};

}  // namespace eastsim::core
