// Attaches these kernels to the engine called zones.
#include "cuda/zones/driver.hpp"
#include "cuda/zones/kernels.hpp"
#include "engines/gpu_backend.hpp"

namespace eastsim::gpu {

GpuBackend zones_backend() {
  // This driver starts as the usual one is after its stack has outgrown shared memory.
  const auto deep = [](int device) {
    return make_driver<ZoneDriver>(device, 2 * ZoneDriver::kSharedStack);
  };
  return {make_driver<ZoneDriver, int>, zone_kernels(), deep};
}

}  // namespace eastsim::gpu
