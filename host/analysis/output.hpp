// Where an analysis puts its rows. They are handed on in pieces, so no table is ever held whole.
#pragma once

#include <deque>
#include <functional>
#include <string>
#include <vector>

#include "base/row.hpp"

namespace eastsim {

/// Receives the next piece of a table, which may have no rows, and whether a figure needs that
/// piece.
using PieceSink = std::function<void(Table, bool)>;

class Rows {
 public:
  Rows(Table heading, const PieceSink& sink) : piece_(std::move(heading)), sink_(sink) {}

  [[nodiscard]] const std::vector<std::string>& columns() const { return piece_.columns; }

  /// A row that no figure draws need not be kept for the plots.
  void add(std::span<const NamedValue> row, bool is_drawn = true);
  void add(std::initializer_list<NamedValue> row, bool is_drawn = true) {
    add(std::span(row), is_drawn);
  }
  void flush();

 private:
  Table piece_;
  const PieceSink& sink_;
  bool is_drawn_ = true;
};

class Output {
 public:
  explicit Output(PieceSink sink) : sink_(std::move(sink)) {}
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;

  /// Starts a table. Tables are listed in the order in which they were first opened.
  Rows& open(std::string name, std::vector<std::string> columns);
  void flush();

  /// Adds a warning, unless the same text has been given already.
  void warn(const std::string& text);
  void warn(const std::vector<std::string>& texts);
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  PieceSink sink_;
  std::deque<Rows> tables_;
  std::vector<std::string> warnings_;
};

}  // namespace eastsim
