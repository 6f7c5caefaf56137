// Attaches these kernels to the engine called lanes.
#include "cuda/lanes/driver.hpp"
#include "engines/gpu_backend.hpp"

namespace eastsim::gpu {

GpuBackend lanes_backend() { return {make_driver<LaneDriver, int>, lane_kernels()}; }

}  // namespace eastsim::gpu
