// Attaches these kernels to the engine called tree.
#include "cuda/tree/driver.hpp"
#include "cuda/tree/kernels.hpp"
#include "cuda/tree/lattice_kernels.hpp"
#include "engines/gpu_backend.hpp"

namespace eastsim::gpu {

GpuBackend tree_backend() {
  GpuBackend backend{make_driver<TreeDriver, int>, tree_kernels()};
  for (const NamedKernel& kernel : lattice_kernels()) backend.kernels.push_back(kernel);
  return backend;
}

}  // namespace eastsim::gpu
