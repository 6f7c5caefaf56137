// Thrust's sort and scan, for arrays that are on the device.
#pragma once

#include <cstdint>
#include <list>

#include "cuda/common/buffers.hpp"

namespace eastsim::gpu {

/// Keeps Thrust's working memory from call to call, since allocating it takes longer than a scan.
class Algorithms {
 public:
  /// Replaces each number by the sum of those before it.
  void exclusive_scan(std::uint64_t* numbers, std::size_t count);
  /// Items with equal keys keep their order.
  void sort_by_key(std::uint32_t* keys, std::uint32_t* items, std::size_t count);

 private:
  struct Allocator;
  struct Block {
    Buffer<char> memory;
    bool is_lent = false;
  };

  std::list<Block> blocks_;
};

}  // namespace eastsim::gpu
