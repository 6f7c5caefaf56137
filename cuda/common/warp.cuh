// A warp as the group that runs one replica. All 32 lanes call each function together, and all get
// the same result. Where a pointer is called `own`, each lane passes its own entry of a node.
#pragma once

#include <cuda_runtime.h>
#include <curand_philox4x32_x.h>

#include <array>

#include "eastsim/core/base/random.hpp"

namespace eastsim::gpu {

struct Warp {
  static constexpr uint32_t kWidth = 32;
  static constexpr uint32_t kAllLanes = ~0U;
  using Row = std::array<uint32_t, 1>;

  __device__ static uint32_t lane() { return threadIdx.x % kWidth; }
  __device__ static bool leader() { return lane() == 0; }
  __device__ static void sync() { __syncwarp(kAllLanes); }

  /// Unlike the other functions, this one may be called by any subset of the lanes.
  __device__ static void add(int64_t* tally, int64_t amount) {
    atomicAdd(reinterpret_cast<unsigned long long*>(tally),
              static_cast<unsigned long long>(amount));
  }

  /// Takes the next item from a queue that all warps share. The queue begins after the items that
  /// the warps started with.
  __device__ static uint32_t take(uint32_t* queue) {
    return gridDim.x * (blockDim.x / kWidth) +
           __shfl_sync(kAllLanes, leader() ? atomicAdd(queue, 1U) : 0U, 0);
  }

  /// Each lane has its own counter and result.
  __device__ static core::RandomBlock philox(core::Key key, core::Counter counter) {
    const auto low = [](uint64_t word) { return static_cast<uint32_t>(word); };
    const uint4 x = curand_Philox4x32_10({low(counter.block), low(counter.block >> 32),
                                          low(counter.subsequence), low(counter.subsequence >> 32)},
                                         {low(key.value), low(key.value >> 32)});
    return {x.x, x.y, x.z, x.w};
  }

  /// Makes the Philox blocks of 32 consecutive counters, one in each lane. Row i holds word i of
  /// each.
  __device__ static std::array<Row, 4> philox_rows(core::Key key, core::Counter first) {
    const core::RandomBlock x = philox(key, {first.block + lane(), first.subsequence});
    return {Row{x.a}, Row{x.b}, Row{x.c}, Row{x.d}};
  }

  __device__ static uint32_t fetch(const Row& row, uint32_t slot) {
    return __shfl_sync(kAllLanes, row[0], static_cast<int>(slot));
  }

  __device__ static uint64_t fetch_wide(const std::array<uint64_t, 1>& row, uint32_t slot) {
    return __shfl_sync(kAllLanes, row[0], static_cast<int>(slot));
  }

  /// Finds the child of a node that holds member `rank`: the last slot whose count is at most
  /// `rank`. It subtracts that count from the rank. `shift` and `field` pick the count out of an
  /// entry.
  __device__ static uint32_t descend(const uint32_t* own, uint32_t shift, uint32_t field,
                                     uint32_t& rank) {
    const uint32_t before = (*own >> shift) & field;
    const uint32_t slot = core::count_bits(__ballot_sync(kAllLanes, before <= rank)) - 1;
    rank -= __shfl_sync(kAllLanes, before, static_cast<int>(slot));
    return slot;
  }

  __device__ static void add_after(uint32_t* own, uint32_t slot, uint32_t amount) {
    if (lane() > slot) *own += amount;
  }

  /// The index of the set bit that has `rank` set bits below it. Each lane counts up to its own
  /// bit.
  __device__ static uint32_t place_of(uint64_t word, uint32_t rank) {
    const uint32_t in_low_half = core::count_bits(static_cast<uint32_t>(word));
    const bool high = rank >= in_low_half;
    const auto half = static_cast<uint32_t>(high ? word >> 32 : word);
    const uint32_t up_to_mine = core::count_bits(half << (31 - lane())) + (high ? in_low_half : 0);
    return core::count_bits(__ballot_sync(kAllLanes, up_to_mine <= rank)) + (high ? 32 : 0);
  }

  __device__ static uint64_t least_in(const uint64_t* node) { return least_of(node[lane()]); }

  __device__ static uint64_t replace_and_least(uint64_t* node, uint32_t slot, uint64_t key) {
    if (lane() == slot) node[slot] = key;
    return least_of(lane() == slot ? key : node[lane()]);
  }

 private:
  __device__ static uint64_t least_of(uint64_t key) {
    for (int distance = 16; distance != 0; distance /= 2) {
      key = core::smaller(key, __shfl_xor_sync(kAllLanes, key, distance));
    }
    return key;
  }
};

}  // namespace eastsim::gpu
