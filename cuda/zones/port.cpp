#include "cuda/zones/port.hpp"

#include "cuda/zones/driver.hpp"
#include "cuda/zones/kernels.hpp"

namespace eastsim::gpu {

Port zones_port() {
  // As a driver is once its stack has outgrown shared memory.
  const auto deep = [](int device) {
    return make_driver<ZoneDriver>(device, 2 * ZoneDriver::kSharedStack);
  };
  return {make_driver<ZoneDriver, int>, zone_kernels(), deep};
}

}  // namespace eastsim::gpu
