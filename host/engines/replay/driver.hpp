// The replay engine. Each replica in turn records its library, and then runs its chain or passages.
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
  std::optional<ExactZones> exact_zones_;  ///< The zones of the latest point.
};

}  // namespace eastsim::replay
