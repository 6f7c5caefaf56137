// Small dense products that use the processor's widest vectors, and give the same bits with any
// vectors. Eigen's choice is fixed at compile time, so a portable build would get the narrowest.
#pragma once

#include <cstddef>

namespace eastsim::activity {

/// Entry (i, j) is at data[i * down + j * across].
struct Strided {
  const double* data;
  std::ptrdiff_t down, across;
};

struct ProductShape {
  std::ptrdiff_t rows, depth, columns;
};

/// Adds the product of `left` and `right` to `out`, whose columns lie `stride` apart.
void add_strided_product(const ProductShape& shape, Strided left, Strided right, double* out,
                         std::ptrdiff_t stride);

}  // namespace eastsim::activity
