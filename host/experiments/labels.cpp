#include "experiments/labels.hpp"

#include <set>

#include "base/row.hpp"
#include "model/model_names.hpp"

namespace eastsim {
namespace {

double common_side(const Settings& settings, std::span<const Point> points) {
  const std::vector<double>& sides = settings.numbers.at("sites");
  std::set<double> all;
  for (const Point& point : points) all.insert(sides[sides.size() > 1 ? point.sweep_index : 0]);
  return all.size() == 1 ? *all.begin() : kNone;
}

std::string common_engine(std::span<const Point> points) {
  std::set<std::string> all;
  for (const Point& point : points) {
    for (const Method& method : point.setup.methods()) all.insert(method.engine);
  }
  return all.size() == 1 ? *all.begin() : "mixed";
}

}  // namespace

void add_swept_columns(const Plan& plan, const Settings& combination, Table& table) {
  for (const std::string& flag : plan.swept) {
    if (has_column(table, as_identifier(flag))) continue;
    table.columns.push_back(as_identifier(flag));
    for (std::vector<Cell>& row : table.rows) row.emplace_back(number(combination, flag));
  }
}

void add_model_labels(const Settings& combination, const std::vector<std::span<const Point>>& about,
                      Table& table) {
  if (!has(combination, "softness")) return;
  table.columns.insert(table.columns.end(),
                       {"model", "dimension", "sites", "right_weight", "threshold", "softness",
                        "engine", "facilitation", "rule", "graph"});
  const bool has_start = has(combination, "eps0");
  if (has_start) table.columns.emplace_back("eps0");
  const auto value = [&](const char* flag) {
    return has(combination, flag) ? number(combination, flag) : kNone;
  };
  const auto word = [&](const char* flag) {
    return has(combination, flag) ? combination.words.at(flag) : "";
  };
  const std::string model = model_name(combination);
  const std::string graph =
      has(combination, "graph") ? graph_name(combination.words.at("graph")) : "";
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    std::vector<Cell>& row = table.rows[i];
    row.insert(row.end(), {model, value("dimension"), common_side(combination, about[i]),
                           value("right-weight"), value("threshold"), value("softness"),
                           common_engine(about[i]), word("facilitation"), word("rule"), graph});
    if (has_start) row.emplace_back(value("eps0"));
  }
}

}  // namespace eastsim
