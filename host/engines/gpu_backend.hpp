// What an engine has on the GPU. No CUDA type appears here.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace eastsim {
class Driver;
}

namespace eastsim::gpu {

struct NamedKernel {
  std::string name;
  const void* address;

  template <class Arguments>
  NamedKernel(std::string its_name, void (*kernel)(Arguments))
      : name(std::move(its_name)), address(reinterpret_cast<const void*>(kernel)) {}
};

/// What cuda/NAME/backend.cpp returns from NAME_backend().
struct GpuBackend {
  std::unique_ptr<Driver> (*driver)(int device) = nullptr;
  std::vector<NamedKernel> kernels = {};
  /// If that driver can move on to other kernels in mid-run, one that begins with them.
  std::unique_ptr<Driver> (*fallback_driver)(int device) = nullptr;
};

/// The engines that have kernels, by name. The build writes this from the folders in cuda/. Without
/// the CUDA toolkit it has the same names, and each function returns an empty back end.
const std::map<std::string, GpuBackend (*)()>& backends();

struct KernelFacts {
  std::string name;
  int registers;
  std::size_t local_bytes;  ///< of each thread: its stack, and any spills
  int architecture;         ///< of its machine code
  int ptx_architecture;     ///< that it was compiled for
  unsigned resident_warps;  ///< on a multiprocessor, if shared memory sets no limit
};

/// As the device's driver has loaded it.
KernelFacts facts_of(const NamedKernel& kernel, int device);

}  // namespace eastsim::gpu
