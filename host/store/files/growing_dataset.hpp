// A compressed HDF5 dataset that gains rows, so that it never has to be in memory as a whole.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "store/files/hdf5.hpp"

namespace eastsim::store {

class GrowingDataset {
 public:
  /// `row` is the shape of one row. `axes` names the axis that grows, and then those of a row.
  GrowingDataset(hid_t group, const std::string& name, hid_t type, std::vector<hsize_t> row,
                 const std::vector<std::string>& axes);

  /// Appends part of a row, or whole rows.
  void append(const void* values, std::size_t bytes);
  /// Writes the rows that are waiting. It must be called after the last.
  void flush();

 private:
  [[nodiscard]] int rank() const { return static_cast<int>(shape_.size()); }

  hid_t type_;
  std::vector<hsize_t> shape_;
  hsize_t row_bytes_;
  hsize_t rows_at_once_ = 1;
  std::optional<Handle> dataset_;
  std::string waiting_;
};

void write_attribute(hid_t object, const char* name, const std::string& text);

}  // namespace eastsim::store
