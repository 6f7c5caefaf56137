// The tree engines on one CPU thread: chains and superdomains, one replica after another.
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
  /// For so many times 32 events or cascades.
  void advance_one(const core::SpinJob& job, Replica& replica, std::uint32_t budget);
  void advance_one(const core::SuperdomainJob& job, Replica& replica, std::uint32_t budget);

  std::vector<std::uint32_t> counts_;
  std::vector<std::uint64_t> keys_;
};

}  // namespace eastsim::cpu
