// Where a replica keeps its state and its tallies.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "eastsim/core/observables/observable.hpp"

namespace eastsim {

using core::Role;

/// A named block of a replica's tallies. It is a list, or a table if it has columns.
struct Field {
  std::string name;
  Role role = Role::summed;
  std::size_t offset = 0;
  std::size_t rows = 0;
  std::optional<std::size_t> columns = {};
  /// What its rows and columns count, as core::FieldLabel has it.
  const char* axes = "sample";
  core::TallyCost cost = {};

  [[nodiscard]] std::size_t size() const { return rows * columns.value_or(1); }
};

/// Fields lie in the order of their roles, with the summed ones first. A summed tally therefore has
/// the same index in a replica and in the sums over replicas.
struct Layout {
  std::size_t state_size = 0;
  std::size_t tally_size = 0;
  std::vector<Field> fields = {};

  [[nodiscard]] std::size_t size_of(Role role) const {
    std::size_t size = 0;
    for (const Field& field : fields) size += field.role == role ? field.size() : 0;
    return size;
  }
};

}  // namespace eastsim
