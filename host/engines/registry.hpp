// The registry of engines. No other code knows which engines there are.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engines/engine.hpp"

namespace eastsim {

/// The build writes this function from the list in host/CMakeLists.txt. It calls NAME_engine(),
/// which engines/NAME/entry.cpp defines.
const std::vector<Engine>& engines();

/// Throws BadInput if there is no engine of this name.
const Engine& engine_named(const std::string& name);

/// The options of all engines, in the order of the registry. A flag that several share comes once,
/// with the widest of their ranges.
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

/// Describes the kernels of all engines.
std::vector<gpu::KernelFacts> kernel_facts(int device);

/// The cost of one replica on the engines that the setup has been given.
Cost cost_of(const Setup& setup);

/// The memory of one replica, including its engine's state and the overhead of its vectors.
double replica_bytes(const Setup& setup);
/// The memory of one replica at its peak, if its engine declares LargeReplicas.
std::optional<double> large_replica_bytes(const Setup& setup);

using MakeDriver = std::function<std::unique_ptr<Driver>(const Engine&)>;

/// A driver that hands each replica, stage by stage, to the driver of its engine.
std::unique_ptr<Driver> driver_of_drivers(MakeDriver make);
/// A driver for all engines: on this GPU, or on one CPU thread if no device is given.
std::unique_ptr<Driver> any_engine_driver(std::optional<int> device = {});

/// The engines that pass a test, as in "doubling or replay".
std::string names_of_engines(const std::function<bool(const Engine&)>& is_included);

}  // namespace eastsim
