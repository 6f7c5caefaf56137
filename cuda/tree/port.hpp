#pragma once

#include "cuda/port.hpp"

namespace eastsim::gpu {

Port tree_port();

}  // namespace eastsim::gpu
