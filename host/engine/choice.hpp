// Which engine runs a point. It follows from the command alone.
#pragma once

#include <string>

#include "model/model.hpp"

namespace eastsim {

struct EngineWish {
  std::string engine;     ///< a name, or auto
  bool gpu_only = false;  ///< auto then takes the tree in place of lanes
};

/// Throws BadInput if the engine that is named cannot run the model.
Method choose_method(const Model& model, const EngineWish& wish);

}  // namespace eastsim
