// The lane engine on the CPU: takes a group of chains through one window after another.
#pragma once

#include <vector>

#include "cpu/lanes/kernel.hpp"
#include "setup/driver.hpp"

namespace eastsim::cpu {

class LaneDriver final : public Driver {
 public:
  void advance(std::span<Replica* const> replicas, const Slice& slice) override;

 private:
  void settle(const core::ChainJob& job, unsigned threads);

  std::vector<core::ReplicaView> group_;
  std::vector<LinkedSegment> segments_;
};

}  // namespace eastsim::cpu
