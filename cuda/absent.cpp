// The GPU back end of a build without the CUDA toolkit.
#include <stdexcept>

#include "cuda/gpu.hpp"

namespace eastsim::gpu {

Survey survey() {
  return {{}, "this eastsim was built without CUDA, which needs nvcc 12 or later"};
}

std::vector<KernelFacts> kernel_facts(int) { return {}; }

std::unique_ptr<Driver> tree_driver(int) { throw std::logic_error(survey().why_none); }
std::unique_ptr<Driver> lane_driver(int) { throw std::logic_error(survey().why_none); }
std::unique_ptr<Driver> zone_driver(int) { throw std::logic_error(survey().why_none); }
std::unique_ptr<Driver> deep_zone_driver(int) { throw std::logic_error(survey().why_none); }

}  // namespace eastsim::gpu
