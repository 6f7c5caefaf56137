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
  /// Some drivers change to other kernels in mid-run. This makes one that begins with those
  /// kernels, so that `selftest` reaches them.
  std::unique_ptr<Driver> (*fallback_driver)(int device) = nullptr;
};

/// The engines that have kernels, by name. The build writes this from the folders in cuda/. Without
/// the CUDA toolkit it has the same names, and each function returns an empty back end.
const std::map<std::string, GpuBackend (*)()>& backends();

/// Starts a device and loads an engine's kernels on it. That takes seconds if the NVIDIA driver has
/// to compile them, and cannot be interrupted.
void load(const GpuBackend& backend, int device);

struct KernelFacts {
  std::string name;
  int registers;
  std::size_t local_bytes;  ///< The local memory of each thread: its stack and any spills.
  int architecture;         ///< The architecture of its machine code.
  int ptx_architecture;     ///< The architecture that its PTX was compiled for.
  unsigned resident_warps;  ///< The warps on one multiprocessor, if shared memory sets no limit.
};

/// Describes a kernel as this device's driver has loaded it.
KernelFacts facts_of(const NamedKernel& kernel, int device);

}  // namespace eastsim::gpu
