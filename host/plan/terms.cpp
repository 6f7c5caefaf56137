#include "plan/terms.hpp"

#include "base/row.hpp"

namespace eastsim {
EpsTerms terms_of(const Plan& plan) {
  return EpsTerms(plan.given, numbers_or_none(plan.settings, "eps"));
}

Table in_users_terms(Table table, const Plan& plan) {
  const EpsTerms terms = terms_of(plan);
  const std::size_t column = column_index(table.columns, "point");
  for (std::vector<Cell>& row : table.rows)
    row[column] = terms.reworded(std::get<std::string>(row[column]));
  return table;
}

plot::Figures figures_of(const Plan& plan, std::vector<Table> tables) {
  const EpsTerms terms = terms_of(plan);
  for (Table& table : tables) terms.add_column(table, kGivenTemperature);
  return experiment_named(plan.experiment).figures(tables);
}

}  // namespace eastsim
