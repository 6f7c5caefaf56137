#include "cuda/lanes/port.hpp"

#include "cuda/lanes/driver.hpp"

namespace eastsim::gpu {

Port lanes_port() { return {make_driver<LaneDriver, int>, lane_kernels()}; }

}  // namespace eastsim::gpu
