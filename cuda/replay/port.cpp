#include "cuda/replay/port.hpp"

#include "cuda/replay/driver.hpp"

namespace eastsim::gpu {

Port replay_port() { return {make_driver<ReplayDriver, int>, replay_kernels()}; }

}  // namespace eastsim::gpu
