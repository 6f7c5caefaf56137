// What an engine has on the GPU. No CUDA type appears here.
#pragma once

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

/// NAME/port.hpp declares NAME_port(). In a build without CUDA, every port is empty.
struct Port {
  std::unique_ptr<Driver> (*driver)(int device) = nullptr;
  std::vector<NamedKernel> kernels = {};
  /// If that driver can move on to other kernels in mid-run, one that begins with them.
  std::unique_ptr<Driver> (*later_driver)(int device) = nullptr;
};

}  // namespace eastsim::gpu
