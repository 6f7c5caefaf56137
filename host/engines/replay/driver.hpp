// The replay engine on the CPU: one replica after another, each a library and then its chain.
#pragma once

#include <optional>

#include "engines/driver.hpp"
#include "engines/replay/library/exact_zones.hpp"
#include "engines/replay/library/shape.hpp"

namespace eastsim::replay {

class ReplayDriver final : public Driver {
 public:
  explicit ReplayDriver(const Tuning& tuning = {}) : tuning_(tuning) {}

  void advance(std::span<Replica* const> replicas, const TimeSlice& slice) override;

 private:
  Tuning tuning_;
  std::optional<ExactZones> exact_zones_;  ///< of the latest point
};

}  // namespace eastsim::replay
