// The GPU back end of a build without the CUDA toolkit.
#include <stdexcept>

#include "engines/gpu_backend.hpp"
#include "platform/gpus.hpp"

namespace eastsim::gpu {

Survey survey() {
  return {{}, "this eastsim was built without CUDA, which needs nvcc 12 or later"};
}

void load(const GpuBackend&, int) { throw std::logic_error(survey().why_none); }

KernelFacts facts_of(const NamedKernel&, int) { throw std::logic_error(survey().why_none); }

}  // namespace eastsim::gpu
