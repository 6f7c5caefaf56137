// Attaches these kernels to the engine called lists.
#include "cuda/lists/driver.hpp"
#include "cuda/lists/kernels.hpp"
#include "engines/gpu_backend.hpp"

namespace eastsim::gpu {

GpuBackend lists_backend() { return {make_driver<ListDriver, int>, list_kernels()}; }

}  // namespace eastsim::gpu
