// Thrust's algorithms run on the CPU here. These overloads give them a GPU's ways of failing: they
// launch a kernel, and take memory from their policy's allocator, or else from one that
// cannot survive a failure to free it.
#pragma once

#include <thrust/count.h>
#include <thrust/execution_policy.h>
#include <thrust/scan.h>
#include <thrust/sort.h>
#include <thrust/system/system_error.h>

#include <algorithm>
#include <exception>
#include <tuple>
#include <vector>

#include "tests/emulator/grid.hpp"

namespace eastsim::emulator {

template <class Policy>
class TemporaryMemory {
 public:
  explicit TemporaryMemory(const Policy& policy) : policy_(policy) {
    if constexpr (kHasAllocator) {
      address_ = thrust::raw_pointer_cast(policy_.get_allocator().allocate(kBytes));
    } else if (cudaMalloc(&address_, kBytes) != cudaSuccess) {
      throw std::bad_alloc();
    }
  }
  TemporaryMemory(const TemporaryMemory&) = delete;
  TemporaryMemory& operator=(const TemporaryMemory&) = delete;

  ~TemporaryMemory() {
    if constexpr (kHasAllocator) {
      using Pointer = decltype(policy_.get_allocator().allocate(kBytes));
      policy_.get_allocator().deallocate(Pointer(static_cast<char*>(address_)), kBytes);
    } else if (cudaFree(address_) != cudaSuccess) {
      std::terminate();
    }
  }

 private:
  static constexpr bool kHasAllocator = requires(Policy policy) { policy.get_allocator(); };
  static constexpr std::size_t kBytes = 16;

  Policy policy_;
  void* address_ = nullptr;
};

template <class Policy>
concept DevicePolicy = std::is_base_of_v<thrust::cpp::execution_policy<Policy>, Policy>;

inline void launch_or_throw() {
  const cudaError_t status = launch_for_thrust();
  if (status != cudaSuccess)
    throw thrust::system_error(status, thrust::generic_category(), cudaGetErrorString(status));
}

}  // namespace eastsim::emulator

namespace thrust {

template <eastsim::emulator::DevicePolicy Policy, class Item, class Test>
auto count_if(const Policy& policy, Item* first, Item* last, Test test) {
  const eastsim::emulator::TemporaryMemory<Policy> memory(policy);
  eastsim::emulator::launch_or_throw();
  return count_if(seq, first, last, test);
}

template <eastsim::emulator::DevicePolicy Policy, class Item>
void exclusive_scan(const Policy& policy, Item* first, Item* last, Item* result) {
  const eastsim::emulator::TemporaryMemory<Policy> memory(policy);
  eastsim::emulator::launch_or_throw();
  exclusive_scan(seq, first, last, result);
}

template <eastsim::emulator::DevicePolicy Policy, class Key, class Item>
void stable_sort_by_key(const Policy& policy, Key* first, Key* last, Item* items) {
  const eastsim::emulator::TemporaryMemory<Policy> memory(policy);
  eastsim::emulator::launch_or_throw();
  // Thrust's own sort for the CPU binds a reference to null, which UBSan reports.
  std::vector<std::pair<Key, Item>> pairs;
  for (Key* key = first; key != last; ++key) pairs.emplace_back(*key, items[key - first]);
  std::ranges::stable_sort(pairs, {}, &std::pair<Key, Item>::first);
  for (const auto& pair : pairs) std::tie(*first++, *items++) = pair;
}

}  // namespace thrust
