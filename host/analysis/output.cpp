#include "analysis/output.hpp"

#include <algorithm>
#include <utility>

#include "base/interruption.hpp"

namespace eastsim {

void Rows::add(std::span<const NamedValue> row, bool is_drawn) {
  constexpr std::size_t kLongestPiece = 2048;
  if (!piece_.rows.empty() && (is_drawn != is_drawn_ || piece_.rows.size() == kLongestPiece))
    flush();
  is_drawn_ = is_drawn;
  add_row(piece_, row);
}

void Rows::flush() {
  Interruption::poll();
  sink_({piece_.name, piece_.columns, std::exchange(piece_.rows, {})}, is_drawn_);
}

Rows& Output::open(std::string name, std::vector<std::string> columns) {
  Rows& rows = tables_.emplace_back(Table{std::move(name), std::move(columns)}, sink_);
  rows.flush();
  return rows;
}

void Output::flush() {
  for (Rows& rows : tables_) rows.flush();
}

void Output::warn(const std::string& text) {
  if (std::ranges::count(warnings_, text) == 0) warnings_.push_back(text);
}

void Output::warn(const std::vector<std::string>& texts) {
  for (const std::string& text : texts) warn(text);
}

}  // namespace eastsim
