#include "experiments/sweep_analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "base/interruption.hpp"
#include "experiments/labels.hpp"
#include "experiments/sweep_warnings.hpp"
#include "model/rule_flags.hpp"
#include "plan/combinations.hpp"
#include "plan/terms.hpp"

namespace eastsim {
namespace {

/// Wraps a reader so that it warns of errors that come from only two or three replicas.
/// It sets `lacks_replicas` if a point has fewer than the plan asks for.
Reader counting(const Plan& plan, const Reader& read, Output& out, bool& lacks_replicas) {
  return [&](const Point& point, const std::function<void(Tallies)>& visit) {
    std::uint64_t replicas = 0;
    read(point, [&](Tallies tallies) {
      ++replicas;
      visit(tallies);
    });
    std::uint64_t planned = 0;
    for (const auto& entry : plan.replicas) planned += plan.replicas_of(entry.first, point.name);
    lacks_replicas = lacks_replicas || replicas < planned;
    if (replicas != 2 && replicas != 3) return;
    out.warn(
        fmt::format("errors are rough: from {} replicas, a value is over three errors from the "
                    "truth one time in {}; take 8 or more --replicas",
                    replicas, replicas == 2 ? "five" : "ten"));
  };
}

/// Where replicas are still to come, advice to ask for more of them would mislead.
std::vector<std::string> for_unfinished_point(std::vector<std::string> warnings) {
  for (std::string& warning : warnings) {
    const std::size_t advice = warning.rfind("; ");
    if (advice != std::string::npos && warning.find("more --replicas", advice) != std::string::npos)
      warning.replace(advice, std::string::npos,
                      "; the replicas that are still to come may mend that");
  }
  return warnings;
}

/// Splits points into the runs that have one value of a member.
std::vector<std::span<const Point>> runs_of(std::span<const Point> points,
                                            std::size_t Point::*member) {
  std::vector<std::span<const Point>> runs;
  for (auto first = points.begin(); first != points.end(); first += std::ssize(runs.back())) {
    runs.emplace_back(first, std::find_if(first, points.end(), [&](const Point& point) {
                        return point.*member != (*first).*member;
                      }));
  }
  return runs;
}

/// Appends the rows of a table whose columns may be others. Cells that it lacks stay empty.
void append_by_name(Table& table, const Table& more) {
  std::vector<std::string> columns = table.columns;
  for (const std::string& column : more.columns) {
    if (!has_column(table, column)) columns.push_back(column);
  }
  if (columns != table.columns) table = with_columns(table, columns);
  std::ranges::move(with_columns(more, columns).rows, std::back_inserter(table.rows));
}

/// Analyses one combination after another, and passes their tables on.
class Analyser {
 public:
  Analyser(const Plan& plan, const Reader& read, const TableSink& sink)
      : plan_(plan), read_(read), sink_(sink), as_given_(plan.given), warnings_(plan) {}

  void add_combination(std::span<const Point> points) {
    const std::size_t combination = points.front().combination;
    const Settings& settings = plan_.combinations[combination];
    const std::unique_ptr<Study> study = study_of(plan_, settings);
    Table summary;
    std::vector<std::span<const Point>> about;
    for (const std::span<const Point> alike : runs_of(points, &Point::sweep_index)) {
      append_by_name(summary, analyse_value(*study, alike));
      about.resize(summary.rows.size(), alike);
    }
    summary.name = "summary";
    Analysis last = study->conclude(summary);
    for (Table& table : last.tables) {
      add_model_labels(settings,
                       table.name == "summary" ? about : std::vector(table.rows.size(), points),
                       table);
      pass_on(std::move(table), true, settings, std::nullopt);
    }
    warnings_.add(combination, std::nullopt, last.warnings);
    if (!rule_of(settings).is_monotone())
      last.notes.emplace_back(
          "blocked is empty: an extra up-spin can turn this rule off, and there is then no quick "
          "way to find the sites that can never flip.");
    for (const std::string& note : last.notes) {
      if (std::ranges::count(whole_.notes, note) == 0) whole_.notes.push_back(note);
    }
    if (!last.summary.columns.empty()) summary = with_columns(summary, last.summary.columns);
    add_swept_columns(plan_, settings, summary);
    append_by_name(whole_.summary, summary);
  }

  Analysis finish() {
    whole_.warnings = warnings_.lines();
    const std::unique_ptr<Study> study = study_of(plan_, plan_.settings());
    for (const auto& [name, count] : rows_) {
      if (count != 0 || whole_.summary.rows.empty()) continue;
      const std::string reason = study->why_no_rows(name);
      whole_.notes.push_back(
          fmt::format("{}.csv has no rows{}{}.", name, reason.empty() ? "" : ": ", reason));
    }
    Table& summary = whole_.summary;
    summary.name = "summary";
    as_given_.restore(summary);
    std::vector<std::string> first = swept_columns(plan_);
    if (!has_column(summary, "T")) {
      terms_of(plan_).add_column(summary, "T");
      for (const char* column : {"eps", "T"}) {
        if (has_column(summary, column)) first.emplace_back(column);
      }
    }
    Table shown{summary.name, first, {}, summary.in_full};
    append_by_name(shown, summary);
    summary = std::move(shown);
    return std::move(whole_);
  }

 private:
  /// Returns the rows of the summary for the points of one value of the sweep.
  Table analyse_value(const Study& study, std::span<const Point> points) {
    Interruption::poll();
    const Point& first = points.front();
    Output out([&](Table piece, bool is_drawn) {
      pass_on(std::move(piece), is_drawn, plan_.combinations[first.combination],
              SweepPlace{first.combination, first.sweep_index});
    });
    bool lacks_replicas = false;
    Table summary =
        study.analyse(first.sweep_index, points, counting(plan_, read_, out, lacks_replicas), out);
    out.flush();
    warnings_.add(first.combination, first.value,
                  lacks_replicas ? for_unfinished_point(out.warnings()) : out.warnings());
    return summary;
  }

  void pass_on(Table piece, bool is_drawn, const Settings& combination,
               std::optional<SweepPlace> place) {
    add_swept_columns(plan_, combination, piece);
    as_given_.restore(piece);
    rows_[piece.name] += piece.rows.size();
    sink_ ? sink_(std::move(piece), is_drawn, place)
          : append_piece(whole_.tables, std::move(piece));
  }

  const Plan& plan_;
  const Reader& read_;
  const TableSink& sink_;
  AsGiven as_given_;
  SweepWarnings warnings_;
  Analysis whole_;
  std::map<std::string, std::size_t> rows_;  ///< How many each table has so far.
};

}  // namespace

std::vector<std::string> advice_on(const Plan& plan) {
  SweepWarnings warnings(plan);
  for (std::size_t i = 0; i < plan.combinations.size(); ++i) {
    const std::unique_ptr<Study> study = study_of(plan, plan.combinations[i]);
    const std::vector<double> values = sweep_of(plan, plan.combinations[i]);
    for (std::size_t sweep_index = 0; sweep_index < values.size(); ++sweep_index)
      warnings.add(i, values[sweep_index], study->advice(sweep_index));
  }
  return warnings.lines();
}

void append_piece(std::vector<Table>& tables, Table piece) {
  const auto table = std::ranges::find(tables, piece.name, &Table::name);
  if (table == tables.end()) {
    tables.push_back(std::move(piece));
  } else {
    std::ranges::move(piece.rows, std::back_inserter(table->rows));
    table->in_full.merge(piece.in_full);
  }
}

Analysis analyse(const Plan& plan, std::span<const Point> points, const Reader& read,
                 const TableSink& sink) {
  Analyser analyser(plan, read, sink);
  for (const std::span<const Point> combination : runs_of(points, &Point::combination))
    analyser.add_combination(combination);
  return analyser.finish();
}

}  // namespace eastsim
