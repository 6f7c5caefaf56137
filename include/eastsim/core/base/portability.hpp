// Compiler differences between the CPU and the GPU. Nothing else in core/ tests for a compiler.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

// Core functions are always inlined, so that each copy takes its caller's instruction set.
#if defined(__CUDACC__)
#define EASTSIM_INLINE __host__ __device__ __forceinline__
#elif defined(EASTSIM_ONE_INSTRUCTION_SET)
// Builds with the sanitizers leave inlining to the compiler, because their checks make it very slow
// to compile.
#define EASTSIM_INLINE inline
#else
#define EASTSIM_INLINE [[gnu::always_inline]] inline
#endif

// Unrolled loops cost a kernel more registers than they save in time.
#if defined(__CUDA_ARCH__)
#define EASTSIM_NO_UNROLL _Pragma("unroll 1")
#else
#define EASTSIM_NO_UNROLL
#endif

namespace eastsim::core {

using std::int64_t;
using std::uint32_t;
using std::uint64_t;

template <class To, class From>
EASTSIM_INLINE To same_bits(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  memcpy(&to, &from, sizeof(To));
  return to;
}

// lowest_bit and highest_bit return an index, and need a nonzero word.
#if defined(__CUDA_ARCH__)
EASTSIM_INLINE uint32_t highest_bit(uint32_t word) { return 31 - __clz(word); }
EASTSIM_INLINE uint32_t count_bits(uint32_t word) { return __popc(word); }
EASTSIM_INLINE uint32_t count_bits(uint64_t word) { return __popcll(word); }
EASTSIM_INLINE uint32_t lowest_bit(uint64_t word) { return __ffsll(word) - 1; }
EASTSIM_INLINE uint32_t highest_bit(uint64_t word) { return 63 - __clzll(word); }
EASTSIM_INLINE uint64_t high_product(uint64_t a, uint64_t b) { return __umul64hi(a, b); }
EASTSIM_INLINE bool nearly_always(bool condition) { return condition; }
EASTSIM_INLINE void prefetch_line(const void*) {}
EASTSIM_INLINE void report_broken_contract(const char* kind, const char* condition,
                                           const char* file, int line) {
  printf("%s:%d: broken %s: %s\n", file, line, kind, condition);
  __trap();
}
#else
EASTSIM_INLINE uint32_t highest_bit(uint32_t word) { return 31 - __builtin_clz(word); }
EASTSIM_INLINE uint64_t high_product(uint64_t a, uint64_t b) {
  return static_cast<uint64_t>(static_cast<unsigned __int128>(a) * b >> 64);
}
EASTSIM_INLINE bool nearly_always(bool condition) {
  return __builtin_expect_with_probability(condition, true, 0.999);
}
EASTSIM_INLINE void prefetch_line(const void* address) { __builtin_prefetch(address); }
EASTSIM_INLINE uint32_t count_bits(uint32_t word) { return __builtin_popcount(word); }
EASTSIM_INLINE uint32_t count_bits(uint64_t word) { return __builtin_popcountll(word); }
EASTSIM_INLINE uint32_t lowest_bit(uint64_t word) { return __builtin_ctzll(word); }
EASTSIM_INLINE uint32_t highest_bit(uint64_t word) { return 63 - __builtin_clzll(word); }
[[noreturn, gnu::cold]] inline void report_broken_contract(const char* kind, const char* condition,
                                                           const char* file, int line) {
  std::fprintf(stderr, "%s:%d: broken %s: %s\n", file, line, kind, condition);
  std::abort();
}
#endif

}  // namespace eastsim::core
