// Drops and thins the old levels of many libraries at once.
#pragma once

#include <span>

#include "cuda/doubling/launcher.hpp"
#include "cuda/doubling/resident.hpp"

namespace eastsim::doubling::device {

/// Keeps its working memory from level to level.
class Retiring {
 public:
  /// Does each library's Retirement.
  void retire(std::span<const Participant> all, Launcher& launcher);

 private:
  TaskTable<ThinningTask> table_;
};

}  // namespace eastsim::doubling::device
