// Chooses the engine that runs a point, and its options. Both follow from the point's own flags,
// and never from its number of replicas or from the other points of the sweep.
#pragma once

#include <cstdint>
#include <string>

#include "model/setup/setup.hpp"

namespace eastsim {

struct EngineRequest {
  std::string engine;          ///< An engine's name, or auto.
  EngineOptions options = {};  ///< Only the options that the user gave.
  bool gpu_only = false;
  std::string time_flag = {};  ///< The flag that set the end time, for messages.
};

/// Throws BadInput if the engine that is named cannot run the setup.
Method choose_method(const Setup& setup, const EngineRequest& requested);

}  // namespace eastsim
