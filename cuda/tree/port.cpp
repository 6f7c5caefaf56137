#include "cuda/tree/port.hpp"

#include "cuda/tree/driver.hpp"
#include "cuda/tree/kernels.hpp"
#include "cuda/tree/lattice_kernels.hpp"

namespace eastsim::gpu {

Port tree_port() {
  Port port{make_driver<TreeDriver, int>, tree_kernels()};
  for (const NamedKernel& kernel : lattice_kernels()) port.kernels.push_back(kernel);
  return port;
}

}  // namespace eastsim::gpu
