#include "plan/terms.hpp"

#include <fmt/format.h>

#include "base/row.hpp"

namespace eastsim {
namespace {

bool sweeps_eps(const Plan& plan) { return experiment_named(plan.experiment).sweep == "eps"; }

}  // namespace

EpsTerms terms_of(const Plan& plan) {
  return {sweeps_eps(plan) ? plan.given : GivenValues(), sweep_of(plan)};
}

std::string sweep_flag(const Plan& plan) {
  return sweeps_eps(plan) ? terms_of(plan).flag() : "--" + experiment_named(plan.experiment).sweep;
}

std::string sweep_text(const Plan& plan, const std::vector<double>& values) {
  const EpsTerms terms = terms_of(plan);
  return fmt::format("{} = {}",
                     sweeps_eps(plan) ? terms.symbol() : experiment_named(plan.experiment).sweep,
                     list_text(terms.values(values)));
}

Table in_users_terms(Table table, const Plan& plan) {
  const EpsTerms terms = terms_of(plan);
  const std::size_t column = column_index(table.columns, "point");
  for (std::vector<Cell>& row : table.rows)
    row[column] = terms.point_text(std::get<std::string>(row[column]));
  return table;
}

plot::Figures figures_of(const Plan& plan, std::vector<Table> tables) {
  const EpsTerms terms = terms_of(plan);
  for (Table& table : tables) terms.add_column(table, kGivenTemperature);
  return experiment_named(plan.experiment).figures(tables);
}

}  // namespace eastsim
