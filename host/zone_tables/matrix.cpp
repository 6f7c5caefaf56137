#include "zone_tables/matrix.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "zone_tables/matrix.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace eastsim::zones::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The terms of a sum that are taken at once. This many rows of a tile of columns stay in cache.
constexpr std::size_t kDepth = 120;

/// Computes one tile of columns, for the rows before `rows`. Multiplying and adding are kept
/// separate, since not every processor can fuse them.
void multiply_columns(const Matrix& left, const Matrix& right, Matrix& product, std::size_t first,
                      std::size_t rows) {
  constexpr std::size_t kRows = 4;
  constexpr std::size_t kVectors = 3;
  const hn::CappedTag<double, Matrix::kTile / kVectors> d;
  const std::size_t lanes = hn::Lanes(d);
  alignas(64) std::array<double, kDepth * Matrix::kTile> strip;
  for (std::size_t begin = 0; begin < right.rows(); begin += kDepth) {
    const std::size_t depth = std::min(kDepth, right.rows() - begin);
    for (std::size_t k = 0; k < depth; ++k) {
      std::copy_n(right[begin + k] + first, Matrix::kTile, &strip[k * Matrix::kTile]);
    }
    for (std::size_t i = 0; i < rows; i += kRows) {
      for (std::size_t j = 0; j < Matrix::kTile; j += kVectors * lanes) {
        // The constructor of a std::array would not be compiled for this instruction set.
        hn::Vec<decltype(d)> sums[kRows * kVectors];
        const auto entry = [&](std::size_t s) {
          return product[i + s / kVectors] + first + j + s % kVectors * lanes;
        };
#pragma GCC unroll 12
        for (std::size_t s = 0; s < kRows * kVectors; ++s) {
          sums[s] = begin == 0 ? hn::Zero(d) : hn::LoadU(d, entry(s));
        }
        for (std::size_t k = 0; k < depth; ++k) {
#pragma GCC unroll 12
          for (std::size_t s = 0; s < kRows * kVectors; ++s) {
            const double* column = &strip[k * Matrix::kTile + j + s % kVectors * lanes];
            sums[s] = hn::Add(sums[s], hn::Mul(hn::Set(d, left[i + s / kVectors][begin + k]),
                                               hn::Load(d, column)));
          }
        }
#pragma GCC unroll 12
        for (std::size_t s = 0; s < kRows * kVectors; ++s) hn::StoreU(sums[s], d, entry(s));
      }
    }
  }
}

}  // namespace eastsim::zones::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::zones {

HWY_EXPORT(multiply_columns);

void multiply(const Matrix& left, const Matrix& right, Matrix& product, Part part,
              const WorkCallback& on_work) {
  const auto multiply_tile = [&](std::size_t tile) {
    on_work(0);
    const std::size_t first = tile * Matrix::kTile;
    const std::size_t rows = part == Part::upper ? first + Matrix::kTile : left.rows();
    HWY_DYNAMIC_DISPATCH(multiply_columns)(left, right, product, first, rows);
  };
  tbb::parallel_for(std::size_t{0}, right.columns() / Matrix::kTile, multiply_tile);
}

}  // namespace eastsim::zones
#endif
