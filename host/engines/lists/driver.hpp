// The list engine on one CPU thread: one replica after another, a sitting at a time.
#pragma once

#include <hwy/aligned_allocator.h>

#include <cstdint>

#include "engines/driver.hpp"

namespace eastsim::cpu {

class ListDriver final : public Driver {
 public:
  void advance(std::span<Replica* const> replicas, const TimeSlice& slice) override;
  bool reproduces(Replica before, const Replica& after, std::uint32_t epochs) override;

 private:
  void run_epoch(Replica& replica);

  /// It is never cleared as a whole, so the room that lists do not reach takes no memory.
  decltype(hwy::AllocateAligned<std::uint64_t>(0)) workspace_;
  std::size_t words_ = 0;
};

}  // namespace eastsim::cpu
