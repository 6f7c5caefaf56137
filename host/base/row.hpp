// Fills the rows of a table by the names of its columns.
#pragma once

#include <concepts>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/estimate.hpp"
#include "eastsim/table.hpp"

namespace eastsim {

/// A value for one column. An estimate also fills the column whose name has _err appended. The name
/// is not copied, so it has to outlive the value.
struct NamedValue {
  NamedValue(std::string_view its_column, double number);
  template <std::integral Whole>
  NamedValue(std::string_view its_column, Whole whole)
      : NamedValue(its_column, static_cast<double>(whole)) {}
  NamedValue(std::string_view its_column, std::string_view text);
  NamedValue(std::string_view its_column, const stats::Estimate& estimate);

  std::string_view column;
  Cell value;
  std::optional<double> error;
};

using Row = std::vector<NamedValue>;

bool has_column(const Table& table, std::string_view name);
/// Throws std::out_of_range if there is no column of this name.
std::size_t column_index(const std::vector<std::string>& columns, std::string_view name);

/// Appends a row. Columns that it does not name stay empty, and a name that the table lacks throws
/// std::out_of_range.
void add_row(Table& table, std::span<const NamedValue> row);
void add_row(Table& table, std::initializer_list<NamedValue> row);

/// The same rows under other columns, matched by name. A column that is new stays empty.
Table with_columns(const Table& table, std::vector<std::string> columns);

/// The value in one row of a column, with its error from the column NAME_err.
stats::Estimate estimate_in(const Table& table, std::size_t row, const std::string& column);

}  // namespace eastsim
