// Small dense products with the processor's widest vectors, and the same bits from any of them.
// Eigen's are fixed when it is compiled, and a portable build gets the narrowest.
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

/// out += left right, where the columns of `out` lie `stride` apart.
void add_strided_product(const ProductShape& shape, Strided left, Strided right, double* out,
                         std::ptrdiff_t stride);

}  // namespace eastsim::activity
