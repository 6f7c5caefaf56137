// The table of engines. Nothing else knows which there are.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engines/engine.hpp"

namespace eastsim {

/// The build writes this from the list in host/CMakeLists.txt. rows/NAME.cpp defines NAME_engine().
const std::vector<Engine>& engines();

/// Throws BadInput.
const Engine& engine_named(const std::string& name);

/// Of all engines, in the order of the table. A flag that two share comes once.
const std::vector<EngineOption>& engine_options();

/// The first engine that has this option.
const Engine& owner_of(const std::string& flag);

/// The traits of an engine, by its name or by the word auto.
const EngineTraits& traits_of(const std::string& engine);
/// The traits of the engine that the settings name, or of auto if they name none.
const EngineTraits& traits_of(const Settings& settings);
/// Whether runs that asked for these two engines may continue or merge into each other.
bool may_share_folder(const std::string& first, const std::string& second);

/// The widest limits among the engines that run an experiment. They are the ranges of its flags. No
/// default may follow from them, since a new engine can widen them.
EngineLimits widest_limits(const std::string& experiment);

/// Those of all engines.
std::vector<gpu::KernelFacts> kernel_facts(int device);

/// By the setup's own method.
Cost cost_of(const Setup& setup);

/// The memory of one replica, including its engine's state and the overhead of its vectors.
double replica_bytes(const Setup& setup);
/// The memory of one replica at its peak, if its engine declares LargeReplicas.
std::optional<double> large_replica_bytes(const Setup& setup);

using MakeDriver = std::function<std::unique_ptr<Driver>(const Engine&)>;

/// Gives each replica, stage by stage, to the driver of its engine.
std::unique_ptr<Driver> driver_of_drivers(MakeDriver make);
/// On one CPU thread, or else on a GPU.
std::unique_ptr<Driver> any_engine_driver(std::optional<int> device = {});

}  // namespace eastsim
