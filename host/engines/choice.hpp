// Which engine runs a point, and with which options. Both follow from the command alone, and
// not from its number of replicas or its other points.
#pragma once

#include <cstdint>
#include <string>

#include "model/setup/setup.hpp"

namespace eastsim {

struct EngineRequest {
  std::string engine;          ///< a name, or auto
  EngineOptions options = {};  ///< without those that are left open
  bool gpu_only = false;
  std::string time_flag = {};  ///< that set the end time, for messages
};

/// Throws BadInput if the engine that is named cannot run the setup.
Method choose_method(const Setup& setup, const EngineRequest& requested);

}  // namespace eastsim
