// The lane engine on the CPU: takes a group of chains through one window after another.
#pragma once

#include <vector>

#include "engines/driver.hpp"
#include "engines/lanes/kernel.hpp"

namespace eastsim::cpu {

class LaneDriver final : public Driver {
 public:
  void advance(std::span<Replica* const> replicas, const TimeSlice& slice) override;

 private:
  void settle(const core::SpinJob& job, unsigned threads);

  std::vector<core::ReplicaView> group_;
  std::vector<LinkedSegment> segments_;
};

}  // namespace eastsim::cpu
