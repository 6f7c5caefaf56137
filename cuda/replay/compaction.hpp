// From finished records to the arrays of their level, on the card.
#pragma once

#include "cuda/buffers.hpp"
#include "eastsim/core/replay/packing.hpp"
#include "eastsim/core/replay/record.hpp"

namespace eastsim::gpu {

struct RecordToPack {
  core::RecordStorage storage;
  core::Packing packing;
};

/// These fill `packed`, but for a last spin, which ends the tape. The hits are in rows, one for
/// each width from `first_width` on.
void pack(const Buffer<RecordToPack>& records, std::uint32_t first_width,
          Buffer<core::Hit>& packed);
void pack(const Buffer<RecordToPack>& records, Buffer<core::Entry>& packed);
void pack(const Buffer<RecordToPack>& records, Buffer<std::uint64_t>& packed);

}  // namespace eastsim::gpu
