// The allocator and the policy for Thrust. Thrust is slow to compile, so only the unit that
// cuda/CMakeLists.txt names may include this file.
#pragma once

#include <thrust/device_malloc_allocator.h>
#include <thrust/execution_policy.h>

#include "cuda/common/runtime.hpp"

namespace eastsim::gpu {

/// Thrust's own allocators hide the cause of a failure. After a kernel's fault every call fails,
/// and they then throw from a destructor, which aborts the process.
template <class T>
struct CheckedAllocator : thrust::device_malloc_allocator<T> {
  template <class Other>
  struct rebind {
    using other = CheckedAllocator<Other>;
  };

  thrust::device_ptr<T> allocate(std::size_t count) {
    void* address = nullptr;
    check(cudaMalloc(&address, count * sizeof(T)), "allocating memory");
    return thrust::device_ptr<T>(static_cast<T*>(address));
  }

  /// If a kernel's fault makes this call fail, the next checked call reports it.
  void deallocate(thrust::device_ptr<T> address, std::size_t /*count*/) noexcept {
    static_cast<void>(cudaFree(address.get()));
  }
};

/// Every Thrust algorithm must have an allocator that cannot throw as it frees. So it uses this
/// policy or another with such an allocator, and never plain thrust::device.
inline auto device_policy() { return thrust::device(CheckedAllocator<char>()); }

}  // namespace eastsim::gpu
