#include <cuda_runtime.h>
#include <gtest/gtest.h>

#include <array>
#include <random>

// This makes cuRAND's device code compile for the host.
#define QUALIFIERS static inline
#include <curand_kernel.h>

#include "eastsim/core/base/random.hpp"

namespace eastsim {
namespace {

TEST(Philox, AgreesWithCurand) {
  std::mt19937_64 random;
  for (int trial = 0; trial < 1000; ++trial) {
    const core::Key key{random()};
    const core::Counter counter{random() / 4, random()};
    curandStatePhilox4_32_10_t state;
    curand_init(key.value, counter.subsequence, 4 * counter.block, &state);
    const uint4 theirs = curand4(&state);
    const core::RandomBlock ours = core::philox(key, counter);
    ASSERT_EQ((std::array{theirs.x, theirs.y, theirs.z, theirs.w}),
              (std::array{ours.a, ours.b, ours.c, ours.d}));
  }
}

}  // namespace
}  // namespace eastsim
