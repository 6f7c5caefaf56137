#pragma once

#include "cuda/port.hpp"

namespace eastsim::gpu {

Port zones_port();

}  // namespace eastsim::gpu
