// Stands in for the toolkit's header of this name, so that g++ compiles the real kernel and launch
// sources. The runtime's declarations are the toolkit's own; runtime.cpp defines them.
#pragma once

#include <cuda_runtime_api.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <utility>

#include "tests/emulator/planting.hpp"

#undef __launch_bounds__
#define __launch_bounds__(...)
#define QUALIFIERS static inline

inline const uint3& threadIdx = eastsim::emulator::position.thread;
inline const uint3& blockIdx = eastsim::emulator::position.block;
inline const uint3& blockDim = eastsim::emulator::position.threads;
inline const uint3& gridDim = eastsim::emulator::position.blocks;

inline void __syncwarp(unsigned mask) {
  eastsim::emulator::meet(eastsim::emulator::Meeting::sync, mask, 0);
}

inline unsigned __ballot_sync(unsigned mask, bool vote) {
  return eastsim::emulator::ballot(mask, vote);
}

template <class Word>
Word __shfl_sync(unsigned mask, Word value, int lane) {
  return static_cast<Word>(eastsim::emulator::shuffle(mask, value, lane));
}

template <class Word>
Word __shfl_xor_sync(unsigned mask, Word value, int lanes) {
  return __shfl_sync(mask, value, static_cast<int>(threadIdx.x % 32) ^ lanes);
}

template <class Word>
Word atomicAdd(Word* address, Word amount) {
  eastsim::emulator::yield();
  return std::atomic_ref(*address).fetch_add(amount);
}

template <class Word>
Word atomicXor(Word* address, Word bits) {
  eastsim::emulator::yield();
  return std::atomic_ref(*address).fetch_xor(bits);
}

template <class Word>
Word atomicMax(Word* address, Word value) {
  eastsim::emulator::yield();
  return std::exchange(*address, Word{std::max(*address, value)});
}

template <class Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t* config, void (*kernel)(Arguments),
                               const Arguments& arguments) {
  namespace emulator = eastsim::emulator;
  return emulator::launch(
      *config, reinterpret_cast<const void*>(kernel), [&] { kernel(arguments); },
      emulator::facts_of(kernel, arguments), [&] { return emulator::spoilt(kernel, arguments); });
}

namespace eastsim::gpu {

inline std::uint64_t load_relaxed(const std::uint64_t* word) { return *word; }
inline std::uint64_t* block_shared_memory() { return emulator::position.shared; }

}  // namespace eastsim::gpu
