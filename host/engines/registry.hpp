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

/// The limit of a flag that is a time, where every engine can be named. No default may follow from
/// it.
double latest_accepted_time();

/// These two take an engine's name, or auto.
bool has_libraries(const std::string& engine);
TimeDefaults time_defaults(const std::string& engine);

/// Those of all engines.
std::vector<gpu::KernelFacts> kernel_facts(int device);

/// By the setup's own method.
Cost cost_of(const Setup& setup);

using MakeDriver = std::function<std::unique_ptr<Driver>(const Engine&)>;

/// Gives each replica, stage by stage, to the driver of its engine.
std::unique_ptr<Driver> driver_of_drivers(MakeDriver make);
/// On one CPU thread, or else on a GPU.
std::unique_ptr<Driver> any_engine_driver(std::optional<int> device = {});

}  // namespace eastsim
