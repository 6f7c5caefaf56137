// The tree engine on one CPU thread. It runs spins or superdomains, one replica after another.
#pragma once

#include <cstdint>
#include <vector>

#include "engines/driver.hpp"

namespace eastsim::cpu {

class TreeDriver final : public Driver {
 public:
  void advance(std::span<Replica* const> replicas, const TimeSlice& slice) override;
  bool reproduces(Replica before, const Replica& after, std::uint32_t budget) override;

 private:
  /// Runs one replica for a budget, which is in units of 32 events or 32 cascades.
  void advance_one(const core::SpinJob& job, Replica& replica, std::uint32_t budget);
  void advance_one(const core::SuperdomainJob& job, Replica& replica, std::uint32_t budget);

  std::vector<std::uint32_t> counts_;
  std::vector<std::uint64_t> keys_;
};

}  // namespace eastsim::cpu
