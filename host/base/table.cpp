#include "eastsim/table.hpp"

#include <algorithm>
#include <stdexcept>

#include "base/text.hpp"

namespace eastsim {
namespace {

std::string csv_text(const Cell& cell) {
  if (const double* value = std::get_if<double>(&cell)) return number_text(*value);
  const auto& text = std::get<std::string>(cell);
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

template <class Cells>
void append_row(std::string& text, const Cells& cells) {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (i != 0) text += ',';
    text += csv_text(cells[i]);
  }
  text += '\n';
}

}  // namespace

const Cell& Table::cell(std::size_t row, std::string_view column) const {
  const auto found = std::ranges::find(columns, column);
  if (found == columns.end()) throw std::out_of_range(name + " has no " + in_quotes(column));
  return rows.at(row).at(static_cast<std::size_t>(found - columns.begin()));
}

double Table::number(std::size_t row, std::string_view column) const {
  return std::get<double>(cell(row, column));
}

std::vector<double> Table::numbers(std::string_view column) const {
  std::vector<double> values(rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row) values[row] = number(row, column);
  return values;
}

Table Table::where(std::string_view column, const Cell& value) const {
  Table chosen{name, columns};
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (cell(row, column) == value) chosen.rows.push_back(rows[row]);
  }
  return chosen;
}

std::string Table::csv() const {
  std::string text;
  append_row(text, columns);
  for (const std::vector<Cell>& row : rows) append_row(text, row);
  return text;
}

const Table& table_named(const std::vector<Table>& tables, std::string_view name) {
  const auto found = std::ranges::find(tables, name, &Table::name);
  if (found == tables.end()) throw std::out_of_range("there is no table " + in_quotes(name));
  return *found;
}

}  // namespace eastsim
