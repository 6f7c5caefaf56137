// The replay engine on the CPU: one replica after another, each a library and then its chain.
#pragma once

#include <optional>

#include "replay/basis.hpp"
#include "replay/shape.hpp"
#include "setup/driver.hpp"

namespace eastsim::cpu {

class ReplayDriver final : public Driver {
 public:
  explicit ReplayDriver(const replay::Tuning& tuning = {}) : tuning_(tuning) {}

  void advance(std::span<Replica* const> replicas, const Slice& slice) override;

 private:
  replay::Tuning tuning_;
  std::optional<replay::Basis> basis_;  ///< of the latest point
};

}  // namespace eastsim::cpu
