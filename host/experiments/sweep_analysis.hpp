// The analysis of a whole run, one value of its sweep at a time.
#pragma once

#include "plan/planning.hpp"

namespace eastsim {

/// The point of a run that a piece of a table belongs to.
struct SweepPlace {
  std::size_t combination;
  std::size_t sweep_index;
};

/// Like a PieceSink, but it is also given the place of the piece. A table about a whole sweep has
/// none.
using TableSink = std::function<void(Table, bool, std::optional<SweepPlace>)>;

/// The warnings that are known before anything runs.
std::vector<std::string> advice_on(const Plan& plan);

/// Appends a piece to the table of its name, which may be new.
void append_piece(std::vector<Table>& tables, Table piece);

/// Returns the summary and the warnings. If there is a `sink`, the tables go to it piece by piece.
/// Otherwise they are returned too.
Analysis analyse(const Plan& plan, std::span<const Point> points, const Reader& read,
                 const TableSink& sink = {});

}  // namespace eastsim
