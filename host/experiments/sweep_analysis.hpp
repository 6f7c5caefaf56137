// The analysis of a whole run, one value of its sweep at a time.
#pragma once

#include "plan/planning.hpp"

namespace eastsim {

/// As a PieceSink, with the place in the sweep that the piece is from, if it is not about the
/// whole.
using TableSink = std::function<void(Table, bool, std::optional<std::size_t>)>;

/// The warnings that are known before anything runs.
std::vector<std::string> advice_on(const Plan& plan);

/// Appends a piece to the table of its name, which may be new.
void append_piece(std::vector<Table>& tables, Table piece);

/// Returns the summary and the warnings. The tables go to `sink` if there is one, and are otherwise
/// returned too.
Analysis analyse(const Plan& plan, std::span<const Point> points, const Reader& read,
                 const TableSink& sink = {});

}  // namespace eastsim
