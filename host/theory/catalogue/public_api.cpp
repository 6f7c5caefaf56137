// The public way to an exact result.
#include <fmt/format.h>

#include <algorithm>

#include "base/temperatures.hpp"
#include "base/text.hpp"
#include "store/inventory.hpp"
#include "theory/catalogue/results.hpp"
#include "theory/limits.hpp"

namespace eastsim {
namespace {

void check_rows(const Parameters& parameters, const Settings& settings) {
  double rows = 1;
  std::string flags;
  for (const Parameter& parameter : parameters) {
    if (!parameter.is_list() || !has(settings, parameter.name)) continue;
    rows *= static_cast<double>(settings.numbers.at(parameter.name).size());
    flags += (flags.empty() ? "--" : " times --") + parameter.name;
  }
  if (rows <= theory::kMostRows) return;
  throw BadInput(
      fmt::format("{} takes at most {} values in all; got {}", flags, theory::kMostRows, rows));
}

std::vector<std::string> idle_theory_flags(const Settings& settings, const Table& table) {
  if (has(settings, "means") && has(settings, "max-length")) {
    return {"--max-length has no effect with --means"};
  }
  if (has(settings, "transition") && has(settings, "tolerance")) {
    return {"--tolerance has no effect with --transition"};
  }
  if (has(settings, "max-bond") && table.name == "activity" && !table.rows.empty() &&
      table.where("method", "dmrg").rows.empty()) {
    return {"--max-bond has no effect on the exact method"};
  }
  return {};
}

}  // namespace

Result exact_result(std::string_view name, const Settings& settings, const RunOptions& options) {
  const auto& all = theory::exact_results();
  const auto found = std::ranges::find(all, name, &theory::ExactResult::name);
  if (found == all.end()) throw BadInput("there is no exact result " + in_quotes(name));
  Settings valid = validated(found->parameters, settings);
  check_rows(found->parameters, valid);
  if (std::ranges::count(found->parameters, "eps", &Parameter::name) != 0) complete_sweep(valid);
  const GivenValues given = given_values(settings);
  Result result{.complete = true};
  if (found->run != nullptr) {
    result = found->run(valid, given, options);
  } else {
    const EpsTerms terms(given);
    Table& table = result.tables.emplace_back(
        terms.with_reworded_errors([&] { return found->compute(valid); }));
    terms.add_column(table, "T");
    AsGiven(given).restore(table);
  }
  for (const std::string& warning : idle_theory_flags(settings, result.tables[0]))
    tell(options.on_warning, warning);
  return result;
}

Table exact(std::string_view name, const Settings& settings) {
  std::vector<std::string> warnings;
  RunOptions options;
  options.on_warning = [&](const std::string& text) { warnings.push_back(text); };
  Result result = exact_result(name, settings, options);
  if (result.unresolved != 0) throw Unresolved(warnings.front());
  return std::move(result.tables[0]);
}

}  // namespace eastsim
