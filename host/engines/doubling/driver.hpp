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

 private:
  void start(Replica& replica);
  /// Runs the spans that begin in the time of one level, and makes the next level meanwhile.
  void run_level(Replica& replica, State& state, const TimeSlice& slice);
  [[nodiscard]] Recipe recipe_of(const Setup& setup) const;

  Resolution resolution_;
  LevelMaker maker_;
};

}  // namespace eastsim::doubling
