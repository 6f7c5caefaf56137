#include <thrust/scan.h>
#include <thrust/sort.h>

#include <algorithm>

#include "cuda/common/algorithms.hpp"
#include "cuda/common/thrust.cuh"

namespace eastsim::gpu {

struct Algorithms::Allocator {
  using value_type = char;

  std::list<Block>* blocks;

  [[nodiscard]] char* allocate(std::size_t bytes) const {
    auto block =
        std::find_if(blocks->begin(), blocks->end(), [](const Block& one) { return !one.is_lent; });
    if (block == blocks->end()) block = blocks->emplace(blocks->end());
    block->memory.reserve(std::max<std::size_t>(bytes, 1));
    block->is_lent = true;
    return block->memory.data();
  }

  void deallocate(const char* address, std::size_t /*bytes*/) const noexcept {
    for (Block& block : *blocks) block.is_lent = block.is_lent && block.memory.data() != address;
  }
};

void Algorithms::exclusive_scan(std::uint64_t* numbers, std::size_t count) {
  thrust::exclusive_scan(thrust::device(Allocator{&blocks_}), numbers, numbers + count, numbers);
}

void Algorithms::sort_by_key(std::uint32_t* keys, std::uint32_t* items, std::size_t count) {
  thrust::stable_sort_by_key(thrust::device(Allocator{&blocks_}), keys, keys + count, items);
}

}  // namespace eastsim::gpu
