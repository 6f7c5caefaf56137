// The emulator has to catch the mistakes for whose absence it vouches.
#include <cuda_runtime.h>
#include <gtest/gtest.h>

#include <array>

#include "cuda/common/launch.cuh"

namespace eastsim::gpu {
namespace {

using Results = std::array<std::uint64_t, 32>;
constexpr LaunchShape kOneWarp{1, 32, 32 * 8};

template <bool kSync>
void read_neighbour(Results* results) {
  block_shared_memory()[threadIdx.x] = threadIdx.x;
  if (kSync) __syncwarp(~0U);
  (*results)[threadIdx.x] = block_shared_memory()[(threadIdx.x + 31) % 32];
}

TEST(Emulator, AMissingSyncwarpGivesAWrongAnswer) {
  Results expected{};
  for (unsigned lane = 0; lane < 32; ++lane) expected[lane] = (lane + 31) % 32;
  Results results{};
  launch(read_neighbour<true>, kOneWarp, &results);
  EXPECT_EQ(results, expected);
  launch(read_neighbour<false>, kOneWarp, &results);
  EXPECT_NE(results, expected);
}

void vote_in_half(unsigned mask) {
  if (threadIdx.x < 16) __ballot_sync(mask, true);
}

void shuffle_in_half(int lane) {
  if (threadIdx.x < 16) __shfl_sync(0xFFFF, 1U, lane);
}

TEST(EmulatorDeathTest, AWrongMaskAborts) {
  launch(vote_in_half, kOneWarp, 0xFFFFU);
  EXPECT_DEATH(launch(vote_in_half, kOneWarp, ~0U), "wrong mask");
  EXPECT_DEATH(launch(vote_in_half, kOneWarp, 0xFFU), "wrong mask");
  launch(shuffle_in_half, kOneWarp, 15);
  EXPECT_DEATH(launch(shuffle_in_half, kOneWarp, 16), "wrong mask");
}

void write_shared(unsigned offset) { block_shared_memory()[threadIdx.x + offset] = 1; }

TEST(EmulatorDeathTest, ASharedMemoryOverrunAborts) {
  launch(write_shared, kOneWarp, 0U);
  EXPECT_DEATH(launch(write_shared, kOneWarp, 1U), "heap-buffer-overflow");
}

TEST(Emulator, EnforcesTheLaunchLimits) {
  EXPECT_THROW(launch(write_shared, {1, 32, 49 << 10}, 0U), std::runtime_error);
  EXPECT_THROW(launch(write_shared, {1, 2048, 1 << 14}, 0U), std::runtime_error);
}

}  // namespace
}  // namespace eastsim::gpu
