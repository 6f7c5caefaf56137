#pragma once

#include "cuda/port.hpp"

namespace eastsim::gpu {

Port lanes_port();

}  // namespace eastsim::gpu
