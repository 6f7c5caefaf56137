// The table of engines. Nothing else knows which there are.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/costs.hpp"
#include "setup/driver.hpp"

namespace eastsim {

/// No engine resolves a later one.
inline constexpr double kLatestTime = 1e24;
/// The same for the engines that perform flips one by one.
inline constexpr double kLatestFlipTime = 1e16;

struct Engine {
  std::string name;
  /// Rises whenever a seed would produce anything else. Replicas of two versions never mix.
  int version;
  double latest_time;  ///< that its clock resolves
  /// What it cannot run in this setup, or nothing.
  std::string (*objection)(const Setup&);
  Cost (*cost)(const Setup&);
  std::unique_ptr<Driver> (*on_cpu)();
  std::unique_ptr<Driver> (*on_gpu)(int device);
};

const std::vector<Engine>& engines();

/// Throws BadInput.
const Engine& engine_named(const std::string& name);

/// By the setup's own method.
Cost cost_of(const Setup& setup);

using MakeDriver = std::function<std::unique_ptr<Driver>(const Engine&)>;

/// Gives each replica, stage by stage, to the driver of its engine.
std::unique_ptr<Driver> driver_of_drivers(MakeDriver make);
/// On one CPU thread, or else on a GPU.
std::unique_ptr<Driver> any_engine_driver(std::optional<int> device = {});

}  // namespace eastsim
