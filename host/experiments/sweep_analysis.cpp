#include "experiments/sweep_analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "base/interruption.hpp"
#include "plan/terms.hpp"

namespace eastsim {
namespace {

/// Collects warnings, and gives each one once, with the values of the sweep at which it arose.
class SweepWarnings {
 public:
  explicit SweepWarnings(const Plan& plan)
      : sweep_(experiment_named(plan.experiment).sweep), terms_(terms_of(plan)) {}

  void add(double value, const std::vector<std::string>& texts) {
    for (const std::string& text : texts) {
      auto same = std::ranges::find(all_, text, &decltype(all_)::value_type::first);
      if (same == all_.end()) same = all_.insert(same, {text, {}});
      if (std::ranges::count(same->second, value) == 0) same->second.push_back(value);
    }
  }

  [[nodiscard]] std::vector<std::string> lines() const {
    constexpr std::size_t kMostNamed = 8;
    std::vector<std::string> texts;
    for (auto [text, values] : all_) {
      const std::size_t more = values.size() - std::min(values.size(), kMostNamed);
      values.resize(values.size() - more);
      texts.push_back(sweep_.empty()
                          ? text
                          : fmt::format("at {} = {}{}, {}", sweep_, list_text(values),
                                        more != 0 ? fmt::format(" and {} more", more) : "", text));
      texts.back() = terms_.reworded(texts.back());
    }
    return texts;
  }

 private:
  std::string sweep_;
  EpsTerms terms_;
  std::vector<std::pair<std::string, std::vector<double>>> all_;
};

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

}  // namespace

std::vector<std::string> advice_on(const Plan& plan) {
  const std::unique_ptr<Study> study = study_of(plan);
  const std::vector<double> values = sweep_of(plan);
  SweepWarnings warnings(plan);
  for (std::size_t sweep_index = 0; sweep_index < values.size(); ++sweep_index)
    warnings.add(values[sweep_index], study->advice(sweep_index));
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
  const std::unique_ptr<Study> study = study_of(plan);
  Analysis whole;
  const AsGiven as_given(plan.given);
  std::map<std::string, std::size_t> rows;
  const auto pass_on = [&](Table piece, bool is_drawn, std::optional<std::size_t> sweep_index) {
    as_given.restore(piece);
    rows[piece.name] += piece.rows.size();
    sink ? sink(std::move(piece), is_drawn, sweep_index)
         : append_piece(whole.tables, std::move(piece));
  };
  SweepWarnings warnings(plan);
  for (auto first = points.begin(); first != points.end();) {
    Interruption::poll();
    const auto end = std::find_if(
        first, points.end(), [&](const Point& p) { return p.sweep_index != first->sweep_index; });
    Output out([&](Table piece, bool is_drawn) {
      pass_on(std::move(piece), is_drawn, first->sweep_index);
    });
    bool lacks_replicas = false;
    Table summary = study->analyse(first->sweep_index, {first, end},
                                   counting(plan, read, out, lacks_replicas), out);
    out.flush();
    std::ranges::move(summary.rows, std::back_inserter(whole.summary.rows));
    whole.summary.name = summary.name;
    whole.summary.columns = summary.columns;
    warnings.add(first->value,
                 lacks_replicas ? for_unfinished_point(out.warnings()) : out.warnings());
    first = end;
  }
  whole.warnings = warnings.lines();
  Analysis last = study->conclude(whole.summary);
  for (Table& table : last.tables) pass_on(std::move(table), true, std::nullopt);
  for (const std::string& warning : last.warnings)
    whole.warnings.push_back(terms_of(plan).reworded(warning));
  for (const auto& [name, count] : rows) {
    if (count != 0 || whole.summary.rows.empty()) continue;
    const std::string reason = study->why_no_rows(name);
    whole.notes.push_back(
        fmt::format("{}.csv has no rows{}{}.", name, reason.empty() ? "" : ": ", reason));
  }
  as_given.restore(whole.summary);
  if (!has_column(whole.summary, "T")) {
    terms_of(plan).add_column(whole.summary, "T");
    std::vector<std::string> columns = whole.summary.columns;
    std::ranges::stable_partition(
        columns, [](const std::string& name) { return name == "eps" || name == "T"; });
    whole.summary = with_columns(whole.summary, columns);
  }
  return whole;
}

}  // namespace eastsim
