#include "theory/activity/dmrg/product_kernel.hpp"

#include <algorithm>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "theory/activity/dmrg/product_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace eastsim::activity::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using std::ptrdiff_t;
using Doubles = hn::CappedTag<double, 8>;

/// A tile of the product is two vectors high.
constexpr ptrdiff_t kLanes = hn::MaxLanes(Doubles());
constexpr ptrdiff_t kHeight = 2 * kLanes;
constexpr ptrdiff_t kWidth = 4;
/// The terms of a sum that are taken at once. This decides the rounding, so it is the same on every
/// processor.
constexpr ptrdiff_t kDepth = 256;

/// Multiplying and adding stay apart, since not every processor can fuse them.
HWY_INLINE void add_tile(const ProductShape& tile, const double* strip, Strided right, double* out,
                         ptrdiff_t stride) {
  const Doubles d;
  hn::Vec<Doubles> sums[2 * kWidth];
  const double* columns[kWidth];
  for (ptrdiff_t j = 0; j < kWidth; ++j) {
    sums[2 * j] = sums[2 * j + 1] = hn::Zero(d);
    columns[j] = right.data + std::min(j, tile.columns - 1) * right.across;
  }
  for (ptrdiff_t k = 0; k < tile.depth; ++k) {
#pragma GCC unroll 8
    for (ptrdiff_t s = 0; s < 2 * kWidth; ++s) {
      sums[s] = hn::Add(sums[s], hn::Mul(hn::Load(d, strip + k * kHeight + s % 2 * kLanes),
                                         hn::Set(d, columns[s / 2][k * right.down])));
    }
  }
  if (tile.rows == kHeight && tile.columns == kWidth) {
#pragma GCC unroll 8
    for (ptrdiff_t s = 0; s < 2 * kWidth; ++s) {
      double* entries = out + s / 2 * stride + s % 2 * kLanes;
      hn::StoreU(hn::Add(hn::LoadU(d, entries), sums[s]), d, entries);
    }
    return;
  }
  HWY_ALIGN double whole[kHeight * kWidth];
#pragma GCC unroll 8
  for (ptrdiff_t s = 0; s < 2 * kWidth; ++s) hn::Store(sums[s], d, whole + s * kLanes);
  for (ptrdiff_t j = 0; j < tile.columns; ++j) {
    for (ptrdiff_t i = 0; i < tile.rows; ++i) out[j * stride + i] += whole[j * kHeight + i];
  }
}

void add_tiles(const ProductShape& shape, Strided left, Strided right, double* out,
               ptrdiff_t stride) {
  HWY_ALIGN double strip[kHeight * kDepth];
  for (ptrdiff_t begin = 0; begin < shape.depth; begin += kDepth) {
    const ptrdiff_t depth = std::min(kDepth, shape.depth - begin);
    for (ptrdiff_t i = 0; i < shape.rows; i += kHeight) {
      const ptrdiff_t rows = std::min(kHeight, shape.rows - i);
      for (ptrdiff_t k = 0; k < depth; ++k) {
        const double* column = left.data + i * left.down + (begin + k) * left.across;
        for (ptrdiff_t row = 0; row < kHeight; ++row) {
          strip[k * kHeight + row] = row < rows ? column[row * left.down] : 0;
        }
      }
      for (ptrdiff_t j = 0; j < shape.columns; j += kWidth) {
        add_tile({rows, depth, std::min(kWidth, shape.columns - j)}, strip,
                 {right.data + begin * right.down + j * right.across, right.down, right.across},
                 out + j * stride + i, stride);
      }
    }
  }
}

}  // namespace eastsim::activity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::activity {

HWY_EXPORT(add_tiles);

void add_strided_product(const ProductShape& shape, Strided left, Strided right, double* out,
                         std::ptrdiff_t stride) {
  HWY_DYNAMIC_DISPATCH(add_tiles)(shape, left, right, out, stride);
}

}  // namespace eastsim::activity
#endif
