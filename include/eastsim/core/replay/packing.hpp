// What a record's hits, entries and spins become in its level.
#pragma once

#include "eastsim/core/replay/library.hpp"

namespace eastsim::core {

struct Packing {
  uint64_t frames;  ///< of the records before it, as are the next two
  uint32_t entries, spins;
  double balance;

  [[nodiscard]] EASTSIM_INLINE Hit operator()(Hit hit) const {
    hit.frame += frames;
    hit.time *= balance;
    hit.first_entry += entries;
    return hit;
  }

  [[nodiscard]] EASTSIM_INLINE Entry operator()(Entry entry) const {
    if (entry.time != kPush) entry.time *= balance;
    return entry;
  }

  [[nodiscard]] EASTSIM_INLINE uint64_t operator()(uint64_t spin) const {
    return spin + Tape::spin(frames, 0);
  }
};

}  // namespace eastsim::core
