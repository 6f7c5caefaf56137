// The list engine on one CPU thread. It runs one replica after another, an epoch at a time.
#pragma once

#include <hwy/aligned_allocator.h>

#include <cstdint>

#include "engines/driver.hpp"
#include "engines/lists/recorder.hpp"

namespace eastsim::cpu {

class ListDriver final : public Driver {
 public:
  void advance(std::span<Replica* const> replicas, const TimeSlice& slice) override;
  bool reproduces(Replica before, const Replica& after, std::uint32_t epochs) override;

 private:
  void run_epoch(Replica& replica, const TimeSlice& slice);

  /// The workspace is never cleared as a whole, so pages that the lists do not reach take no
  /// memory.
  decltype(hwy::AllocateAligned<std::uint64_t>(0)) workspace_;
  std::size_t words_ = 0;
  FlipRecorder recorder_;
};

}  // namespace eastsim::cpu
