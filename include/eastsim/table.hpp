// A table of results, as it is written to a CSV file.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace eastsim {

/// A number that is not finite stands for a value that does not exist.
using Cell = std::variant<double, std::string>;

struct Table {
  std::string name;
  std::vector<std::string> columns;
  std::vector<std::vector<Cell>> rows = {};
  /// The numbers that csv() writes with all their digits, because a request gave them with more
  /// than 12.
  std::set<double> in_full = {};

  /// These throw std::out_of_range for a row or a column that does not exist.
  [[nodiscard]] const Cell& cell(std::size_t row, std::string_view column) const;
  [[nodiscard]] double number(std::size_t row, std::string_view column) const;

  [[nodiscard]] std::vector<double> numbers(std::string_view column) const;
  /// The rows that have `value` in `column`.
  [[nodiscard]] Table where(std::string_view column, const Cell& value) const;
  /// One header row, then the rows, with numbers to 12 significant digits.
  [[nodiscard]] std::string csv() const;
};

/// Throws std::out_of_range if there is none of that name.
const Table& table_named(const std::vector<Table>& tables, std::string_view name);

}  // namespace eastsim
