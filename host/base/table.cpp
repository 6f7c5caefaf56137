#include "eastsim/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "base/text.hpp"

namespace eastsim {
namespace {

void append_text(std::string& line, const std::string& text) {
  if (text.find_first_of(",\"\r\n") == std::string::npos) {
    line += text;
    return;
  }
  line += '"';
  for (const char letter : text) line.append(letter == '"' ? 2 : 1, letter);
  line += '"';
}

/// Long tables repeat most numbers from row to row, and formatting them is what takes the time.
class ColumnWriter {
 public:
  void append(std::string& line, const Cell& cell, const std::set<double>& in_full) {
    const double* value = std::get_if<double>(&cell);
    if (value == nullptr) return append_text(line, std::get<std::string>(cell));
    if (!std::isfinite(*value)) return;
    if (*value != last_)
      text_ = in_full.contains(*value) ? fmt::format("{}", *value) : number_text(*value);
    last_ = *value;
    line += text_;
  }

 private:
  double last_ = kNone;
  std::string text_;
};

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
  Table chosen{name, columns, {}, in_full};
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (cell(row, column) == value) chosen.rows.push_back(rows[row]);
  }
  return chosen;
}

std::string Table::csv() const {
  std::string text;
  for (const std::string& column : columns) {
    if (&column != columns.data()) text += ',';
    append_text(text, column);
  }
  text += '\n';
  std::vector<ColumnWriter> writers;
  for (const std::vector<Cell>& row : rows) {
    if (writers.size() < row.size()) writers.resize(row.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (i != 0) text += ',';
      writers[i].append(text, row[i], in_full);
    }
    text += '\n';
  }
  return text;
}

const Table& table_named(const std::vector<Table>& tables, std::string_view name) {
  const auto found = std::ranges::find(tables, name, &Table::name);
  if (found == tables.end()) throw std::out_of_range("there is no table " + in_quotes(name));
  return *found;
}

}  // namespace eastsim
