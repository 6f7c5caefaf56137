#include "experiment/analysis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

namespace eastsim {

void append_piece(std::vector<Table>& tables, Table piece) {
  const auto table = std::ranges::find(tables, piece.name, &Table::name);
  if (table == tables.end()) {
    tables.push_back(std::move(piece));
  } else {
    std::ranges::move(piece.rows, std::back_inserter(table->rows));
  }
}

Analysis analyse(const Plan& plan, std::span<const Point> points, const Reader& read,
                 const TableSink& sink) {
  constexpr std::size_t kMostNamed = 8;
  const Experiment& experiment = experiment_named(plan.experiment);
  const std::unique_ptr<Study> study = experiment.parse(plan.settings);
  Analysis whole;
  const auto pass_on = [&](std::vector<Table>& pieces) {
    for (Table& piece : pieces)
      sink ? sink(std::move(piece)) : append_piece(whole.tables, std::move(piece));
  };
  // Each warning is given once, with the values of the sweep at which it arose.
  std::vector<std::pair<std::string, std::vector<double>>> warnings;
  for (auto first = points.begin(); first != points.end();) {
    const auto end =
        std::find_if(first, points.end(), [&](const Point& p) { return p.place != first->place; });
    Analysis part = study->analyse(first->place, {first, end}, read);
    pass_on(part.tables);
    std::ranges::move(part.summary.rows, std::back_inserter(whole.summary.rows));
    whole.summary.name = part.summary.name;
    whole.summary.columns = part.summary.columns;
    for (const std::string& text : part.warnings) {
      auto same = std::ranges::find(warnings, text, &decltype(warnings)::value_type::first);
      if (same == warnings.end()) same = warnings.insert(same, {text, {}});
      if (std::ranges::count(same->second, first->value) == 0) same->second.push_back(first->value);
    }
    first = end;
  }
  for (auto& [text, values] : warnings) {
    const std::size_t more = values.size() - std::min(values.size(), kMostNamed);
    values.resize(values.size() - more);
    whole.warnings.push_back(fmt::format("at {} = {}{}, {}", experiment.sweep, list_text(values),
                                         more != 0 ? fmt::format(" and {} more", more) : "", text));
  }
  Analysis last = study->conclude(whole.summary);
  pass_on(last.tables);
  std::ranges::move(last.warnings, std::back_inserter(whole.warnings));
  return whole;
}

}  // namespace eastsim
