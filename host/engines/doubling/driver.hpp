// Runs replicas of the doubling engine on the CPU. A replica's chain is swept while its library
// grows, since the short levels are dropped as the long ones come.
#pragma once

#include "engines/doubling/state.hpp"
#include "engines/driver.hpp"

namespace eastsim::doubling {

class DoublingDriver final : public Driver {
 public:
  explicit DoublingDriver(const Resolution& resolution = {}) : resolution_(resolution) {}

  void advance(std::span<Replica* const> replicas, const TimeSlice& slice) override;

  [[nodiscard]] bool reproduces(Replica before, const Replica& after,
                                std::uint32_t budget) override;

 private:
  /// Runs the spans of a round, and makes the next level meanwhile.
  void run_round(Replica& replica, const Recipe& recipe, const TimeSlice& slice);

  Resolution resolution_;
  LevelMaker maker_;
};

}  // namespace eastsim::doubling
