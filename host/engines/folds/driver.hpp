// The fold engine on one CPU thread. It runs one replica after another, an epoch at a time.
#pragma once

#include "engines/driver.hpp"
#include "engines/folds/workspace.hpp"

namespace eastsim::cpu {

class FoldDriver final : public Driver {
 public:
  void advance(std::span<Replica* const> replicas, const TimeSlice& slice) override;

 private:
  folds::Workspace workspace_;
};

}  // namespace eastsim::cpu
