#include "experiments/run_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/row.hpp"
#include "engines/registry.hpp"
#include "figures/captions.hpp"
#include "figures/panels.hpp"
#include "model/model_names.hpp"
#include "model/rule_flags.hpp"
#include "plan/combinations.hpp"
#include "plan/terms.hpp"

namespace eastsim {
namespace {

/// The swept flags' values in a row. A table shows them as they were given, and they are rounded
/// here.
std::vector<double> values_in(const Table& table, std::size_t row,
                              const std::vector<std::string>& columns) {
  std::vector<double> values;
  values.reserve(columns.size());
  for (const std::string& column : columns) {
    const double value = table.number(row, column);
    values.push_back(column == "sites" ? value : rounded(value, 12));
  }
  return values;
}

std::vector<const Settings*> drawn_combinations(const Plan& plan, const Table& table) {
  const std::vector<std::string> columns = swept_columns(plan);
  std::set<std::vector<double>> with_rows;
  for (std::size_t row = 0; row < table.rows.size(); ++row)
    with_rows.insert(values_in(table, row, columns));
  std::vector<const Settings*> drawn;
  std::size_t index = 0;
  for (const Settings& combination : plan.combinations) {
    if (with_rows.contains(swept_values(plan, combination)) &&
        plot::is_selected(index++, with_rows.size(), kMostDrawnCombinations))
      drawn.push_back(&combination);
  }
  return drawn;
}

std::vector<Table> tables_of(const Plan& plan, const Settings& combination,
                             const std::vector<Table>& tables) {
  const std::vector<std::string> columns = swept_columns(plan);
  const std::vector<double> values = swept_values(plan, combination);
  std::vector<Table> own;
  for (const Table& table : tables) {
    own.push_back({table.name, table.columns});
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      if (values_in(table, row, columns) == values) own.back().rows.push_back(table.rows[row]);
    }
  }
  return own;
}

plot::Figures captioned_figures(const Plan& plan, const Settings& combination,
                                const std::vector<Table>& tables) {
  plot::Figures figures = experiment_named(plan.experiment).figures(tables);
  for (plot::Figure& figure : figures)
    plot::begin_caption(figure, caption_of(plan, combination, tables));
  return figures;
}

}  // namespace

std::string caption_of(const Plan& plan, const Settings& settings,
                       const std::vector<Table>& tables) {
  if (has(settings, "size"))
    return "Superdomain model, " + plot::size_text({number(settings, "size")}, 1, "superdomains");
  const std::string approximation = traits_of(plan.engine).is_exact() ? "" : ", by " + plan.engine;
  if (!has(settings, "sites")) return "East model, 1D, open chain" + approximation;
  const Table* summary = plot::table_if(tables, "summary");
  const std::vector<double> sides = summary != nullptr && !summary->rows.empty()
                                        ? summary->numbers("sites")
                                        : settings.numbers.at("sites");
  std::string text =
      model_description(settings) + ", " + plot::size_text(sides, dimension_of(settings));
  if (has(settings, "eps0"))
    text += number(settings, "eps0") == 1
                ? ", from *T* = ∞"
                : ", from ε_0 = " + plot::short_number(number(settings, "eps0"));
  return text + approximation;
}

plot::Figures figures_of(const Plan& plan, std::vector<Table> tables) {
  const EpsTerms terms = terms_of(plan);
  for (Table& table : tables) terms.add_column(table, kGivenTemperature);
  if (plan.swept.empty()) return captioned_figures(plan, plan.settings(), tables);

  const std::vector<const Settings*> drawn = drawn_combinations(plan, tables.front());
  plot::Figures all;
  if (const auto compare = experiment_named(plan.experiment).sweep_figures;
      compare != nullptr && drawn.size() > 1) {
    all = compare(tables, swept_columns(plan));
    std::vector<std::string> captions;
    captions.reserve(plan.combinations.size());
    for (const Settings& combination : plan.combinations)
      captions.push_back(caption_of(plan, combination));
    for (plot::Figure& figure : all) plot::begin_caption(figure, plot::common_caption(captions));
  }
  for (const Settings* combination : drawn) {
    for (plot::Figure& figure :
         captioned_figures(plan, *combination, tables_of(plan, *combination, tables))) {
      if (drawn.size() > 1) figure.name += '-' + combination_name(plan, *combination);
      all.push_back(std::move(figure));
    }
  }
  return all;
}

}  // namespace eastsim
