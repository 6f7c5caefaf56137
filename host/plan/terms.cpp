#include "plan/terms.hpp"

#include "base/row.hpp"

namespace eastsim {
EpsTerms terms_of(const Plan& plan) {
  return EpsTerms(plan.given, has(plan.settings(), "eps") ? sweep_of(plan) : std::vector<double>());
}

Table in_users_terms(Table table, const Plan& plan) {
  const EpsTerms terms = terms_of(plan);
  const std::size_t column = column_index(table.columns, "point");
  for (std::vector<Cell>& row : table.rows)
    row[column] = terms.reworded(std::get<std::string>(row[column]));
  return table;
}

}  // namespace eastsim
