#include "experiments/sweep_analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "base/interruption.hpp"

namespace eastsim {
namespace {

/// Collects warnings, and gives each one once, with the values of the sweep at which it arose.
class SweepWarnings {
 public:
  explicit SweepWarnings(const Plan& plan) : sweep_(experiment_named(plan.experiment).sweep) {}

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
    }
    return texts;
  }

 private:
  std::string sweep_;
  std::vector<std::pair<std::string, std::vector<double>>> all_;
};

/// Wraps a reader so that it warns of errors that come from only two or three replicas.
Reader counting(const Reader& read, Output& out) {
  return [&](const Point& point, const std::function<void(Tallies)>& visit) {
    std::uint64_t replicas = 0;
    read(point, [&](Tallies tallies) {
      ++replicas;
      visit(tallies);
    });
    if (replicas != 2 && replicas != 3) return;
    out.warn(
        fmt::format("errors are rough: from {} replicas, a value is over three errors from the "
                    "truth one time in {}; take 8 or more --replicas",
                    replicas, replicas == 2 ? "five" : "ten"));
  };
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
  const auto pass_on = [&](Table piece, bool is_drawn, std::optional<std::size_t> sweep_index) {
    as_given.restore(piece);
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
    Table summary = study->analyse(first->sweep_index, {first, end}, counting(read, out), out);
    out.flush();
    std::ranges::move(summary.rows, std::back_inserter(whole.summary.rows));
    whole.summary.name = summary.name;
    whole.summary.columns = summary.columns;
    warnings.add(first->value, out.warnings());
    first = end;
  }
  whole.warnings = warnings.lines();
  Analysis last = study->conclude(whole.summary);
  for (Table& table : last.tables) pass_on(std::move(table), true, std::nullopt);
  std::ranges::move(last.warnings, std::back_inserter(whole.warnings));
  as_given.restore(whole.summary);
  return whole;
}

}  // namespace eastsim
