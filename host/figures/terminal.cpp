#include "figures/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace eastsim {
namespace {

std::string cell_text(const Cell& cell, double error) {
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  const double value = std::get<double>(cell);
  if (!std::isfinite(value)) return "-";
  if (!(error > 0)) {
    const bool count = value == std::floor(value) && std::abs(value) < 1e10 && error != 0;
    return count && rounded(value, 1) != value ? fmt::format("{:.0f}", value)
                                               : fmt::format("{:.6g}", value + 0.0);
  }
  // The error is shown to two digits. A very large or small value shares one power of ten with it.
  const auto decade_of = [](double x) { return static_cast<int>(std::floor(std::log10(x))); };
  const int decade = decade_of(std::max(std::abs(value), error));
  const int power = decade < -4 || decade > 5 ? decade : 0;
  const int places = std::clamp(power + 1 - decade_of(error), 0, 12);
  const double unit = std::pow(10, power);
  const std::string text =
      fmt::format("{0:.{2}f} +- {1:.{2}f}", value / unit, error / unit, places);
  return power == 0 ? text : fmt::format("({})e{}", text, power);
}

}  // namespace

std::string readable(const Table& table, std::size_t most_rows) {
  const std::size_t rows = std::min(table.rows.size(), most_rows);
  std::vector<std::string> lines(rows + 1);
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::string& name = table.columns[column];
    const bool has_error =
        column + 1 < table.columns.size() && table.columns[column + 1] == name + "_err";
    std::vector<std::string> cells{name};
    for (std::size_t row = 0; row < rows; ++row) {
      cells.push_back(cell_text(table.rows[row][column],
                                has_error ? std::get<double>(table.rows[row][column + 1]) : kNone));
    }
    const std::size_t width = std::ranges::max(cells, {}, &std::string::size).size();
    for (std::size_t i = 0; i < cells.size(); ++i)
      lines[i] += fmt::format("{:{}}  ", cells[i], width);
    if (has_error) ++column;
  }
  std::string text;
  for (const std::string& line : lines) text += std::string(trimmed(line)) + '\n';
  if (rows < table.rows.size()) text += fmt::format("and {} more rows\n", table.rows.size() - rows);
  return text;
}

std::string progress_line(const RunProgress& progress, bool bar) {
  constexpr int kBarWidth = 16;
  const std::string filled(static_cast<std::size_t>(kBarWidth * progress.share), '#');
  const double left = progress.seconds * (1 - progress.share) / progress.share;
  const std::string outlook = progress.tables > 0
                                  ? fmt::format("tables {:.0f}%", 100 * progress.tables)
                              : std::isfinite(left) ? duration_text(left) + " left"
                                                    : "";
  const std::string unit =
      progress.counts_points ? "points"
                             : fmt::format("replicas  {:.2g} events/s",
                                           static_cast<double>(progress.events) / progress.seconds);
  return fmt::format(
      "{}{:3.0f}%  {}/{} {}  {}", bar ? fmt::format("[{:.<{}}] ", filled, kBarWidth) : "",
      std::floor(100 * progress.share), progress.replicas_done, progress.replicas, unit, outlook);
}

std::string shares_line(const Table& shares) {
  if (shares.rows.empty() || shares.rows.back()[0] == Cell("CPU")) return {};
  std::string text;
  for (const std::vector<Cell>& row : shares.rows) {
    text += fmt::format("{}{} {:.1f}%", text.empty() ? "Shares of the work: " : ", ",
                        std::get<std::string>(row[0]), 100 * std::get<double>(row[1]));
  }
  return text + '\n';
}

}  // namespace eastsim
