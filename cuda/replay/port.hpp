#pragma once

#include "cuda/port.hpp"

namespace eastsim::gpu {

Port replay_port();

}  // namespace eastsim::gpu
