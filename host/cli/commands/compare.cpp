#include <fmt/format.h>

#include "cli/commands/runs.hpp"
#include "experiments/comparison/comparison.hpp"
#include "experiments/comparison/figures.hpp"
#include "experiments/run_figures.hpp"
#include "figures/captions.hpp"
#include "figures/publication.hpp"
#include "plan/terms.hpp"
#include "run/results.hpp"

namespace eastsim::cli {
namespace {

/// The first table of the run that the flag named after an experiment points to.
Table main_table(const Settings& settings, const std::string& experiment,
                 const RunOptions& options) {
  if (!has(settings, experiment))
    throw BadInput(fmt::format("--{0} is needed: a run folder of 'eastsim {0}'", experiment));
  const store::Folder folder(settings.words.at(experiment));
  Plan plan = read_plan(folder);
  if (plan.experiment != experiment) {
    throw BadInput(fmt::format("--{0} takes a run of {0}, and {1} is one of {2}", experiment,
                               folder.name(), plan.experiment));
  }
  if (!plan.swept.empty()) {
    throw BadInput(
        fmt::format("--{} takes a run with no --sweep, and {} has one", experiment, folder.name()));
  }
  if (has(plan.settings(), "no-regeneration")) {
    throw BadInput("--superdomain takes a run with regeneration, and " + folder.name() +
                   " has none");
  }
  for (const std::string& advice : advice_on(plan)) tell(options.on_warning, advice);
  // The runs are matched by their rounded values.
  plan.given.clear();
  FolderAnalysis findings = analyse_folder(folder, plan);
  if (findings.replicas_read < findings.replicas)
    tell(options.on_warning, findings.analysis.warnings.back());
  return std::move(findings.analysis.tables.front());
}

Outcome run_compare(const Arguments& arguments) {
  const Settings& settings = arguments.settings;
  const RunOptions options = console_options(settings);
  const Table relaxation = main_table(settings, "equilibrium", options);
  const Table passage = main_table(settings, "passage", options);
  const Table superdomain = main_table(settings, "superdomain", options);
  const Plan plan = read_plan(store::Folder(settings.words.at("equilibrium")));
  const EpsTerms terms = terms_of(plan);
  Analysis analysis =
      terms.with_reworded_errors([&] { return compare(relaxation, passage, superdomain); });
  const AsGiven as_given(plan.given);
  for (Table& table : analysis.tables) as_given.restore(table);
  store::Folder(options.out).reserve_for("compare");
  Publication publication(options.out);
  for (const Table& table : analysis.tables) publication.add(table);
  for (const auto& lines : {analysis.warnings, publication.commit()}) {
    for (const std::string& line : lines) tell(options.on_warning, line);
  }
  Result result{true, analysis.tables};
  for (Table& table : analysis.tables) terms.add_column(table, kGivenTemperature);
  const auto figures = [&] {
    plot::Figures all = plot::comparison_figures(analysis.tables);
    for (plot::Figure& figure : all) plot::begin_caption(figure, caption_of(plan, plan.settings()));
    return all;
  };
  draw_figures(figures, options, result);
  return outcome_of(std::move(result), options);
}

}  // namespace

Command compare_command() {
  const Parameters own{
      input::folder_parameter("equilibrium", "The folder of a run of 'eastsim equilibrium'"),
      input::folder_parameter("passage",
                              "The folder of a run of 'eastsim passage' with the same eps"),
      input::folder_parameter("superdomain",
                              "The folder of a run of 'eastsim superdomain' with --ratio 1"),
      input::folder_parameter("out", "The folder for the comparison")};
  return {"compare", "Set the superdomain model's predictions beside the measured persistence",
          own + input::output_parameters(), run_compare};
}

}  // namespace eastsim::cli
