#include "base/row.hpp"

#include <algorithm>
#include <stdexcept>

namespace eastsim {
namespace {

/// The index of the column that is called `name` followed by `suffix`. The search begins at
/// `guess`, since a row's values usually come in the order of the columns.
std::size_t find_column(const std::vector<std::string>& columns, std::string_view name,
                        std::string_view suffix, std::size_t guess) {
  for (std::size_t tried = 0; tried < columns.size(); ++tried, ++guess) {
    if (guess == columns.size()) guess = 0;
    const std::string& column = columns[guess];
    if (column.size() == name.size() + suffix.size() && column.starts_with(name) &&
        column.ends_with(suffix))
      return guess;
  }
  throw std::out_of_range("there is no column " + std::string(name).append(suffix));
}

}  // namespace

NamedValue::NamedValue(std::string_view its_column, double number)
    : column(its_column), value(number) {}

NamedValue::NamedValue(std::string_view its_column, std::string_view text)
    : column(its_column), value(std::string(text)) {}

NamedValue::NamedValue(std::string_view its_column, const stats::Estimate& estimate)
    : column(its_column), value(estimate.value), error(estimate.error) {}

bool has_column(const Table& table, std::string_view name) {
  return std::ranges::find(table.columns, name) != table.columns.end();
}

std::size_t column_index(const std::vector<std::string>& columns, std::string_view name) {
  return find_column(columns, name, "", 0);
}

void add_row(Table& table, std::span<const NamedValue> row) {
  std::vector<Cell> cells(table.columns.size(), kNone);
  std::size_t next = 0;
  for (const NamedValue& named : row) {
    next = find_column(table.columns, named.column, "", next);
    cells[next++] = named.value;
    if (!named.error) continue;
    next = find_column(table.columns, named.column, "_err", next);
    cells[next++] = *named.error;
  }
  table.rows.push_back(std::move(cells));
}

void add_row(Table& table, std::initializer_list<NamedValue> row) {
  add_row(table, std::span(row));
}

Table with_columns(const Table& table, std::vector<std::string> columns) {
  Table result{table.name, std::move(columns), {}, table.in_full};
  result.rows.assign(table.rows.size(), std::vector<Cell>(result.columns.size(), kNone));
  for (std::size_t from = 0; from < table.columns.size(); ++from) {
    const auto to = std::ranges::find(result.columns, table.columns[from]) - result.columns.begin();
    if (to == std::ssize(result.columns)) continue;
    for (std::size_t row = 0; row < table.rows.size(); ++row)
      result.rows[row][to] = table.rows[row][from];
  }
  return result;
}

stats::Estimate estimate_in(const Table& table, std::size_t row, const std::string& column) {
  return {table.number(row, column), table.number(row, column + "_err")};
}

}  // namespace eastsim
