// Products of dense matrices whose sums always run in the same order, on any processor and with any
// number of threads. No linear-algebra library promises that, and a seed's results depend on every
// bit of the tables.
#pragma once

#include <cstddef>
#include <vector>

#include "zone_tables/basin.hpp"

namespace eastsim::zones {

/// A matrix that starts as zeros. Its rows and columns are padded with zeros to whole tiles.
class Matrix {
 public:
  static constexpr std::size_t kTile = 24;

  Matrix(std::size_t rows, std::size_t columns)
      : rows_(padded(rows)), columns_(padded(columns)), values_(rows_ * columns_) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  double* operator[](std::size_t row) { return values_.data() + row * columns_; }
  const double* operator[](std::size_t row) const { return values_.data() + row * columns_; }

 private:
  static std::size_t padded(std::size_t size) { return (size + kTile - 1) / kTile * kTile; }

  std::size_t rows_, columns_;
  std::vector<double> values_;
};

enum class Part { whole, upper };

/// Sets `product` to `left` times the square matrix `right`, on the threads that are free. With
/// Part::upper, entries below the diagonal may be left as they are. It calls on_work(0) before each
/// tile of columns.
void multiply(const Matrix& left, const Matrix& right, Matrix& product, Part part,
              const WorkCallback& on_work);

}  // namespace eastsim::zones
