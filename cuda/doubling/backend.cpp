// Attaches these kernels to the engine called doubling.
#include "cuda/doubling/driver.hpp"
#include "engines/gpu_backend.hpp"

namespace eastsim::gpu {

GpuBackend doubling_backend() {
  namespace device = doubling::device;
  return {make_driver<device::DoublingGpuDriver, int>,
          {{"doubling, compose", device::composing_kernel()},
           {"doubling, weigh", device::weighing_kernel()},
           {"doubling, thin", device::thinning_kernel()},
           {"doubling, chains", device::chain_kernel()},
           {"doubling, passages", device::passage_kernel()}}};
}

}  // namespace eastsim::gpu
