// quench, equilibrium, passage, history and superdomain: one command for each experiment.
#include <fmt/core.h>

#include "cli/console.hpp"
#include "cli/run_flags.hpp"
#include "ensemble/simulate.hpp"
#include "report/terminal.hpp"

namespace eastsim::cli {
namespace {

Parameters run_parameters() {
  return Parameters{
             folder_parameter("out", "The run folder; the same command continues a run there"),
             seed_parameter()} +
         machine_parameters() + batch_job_parameters() + output_parameters();
}

Outcome run(const Experiment& experiment, const Settings& settings) {
  Request request{experiment.name, settings, seed_of(settings)};
  for (const Parameter& parameter : run_parameters()) {
    request.settings.numbers.erase(parameter.name);
    request.settings.words.erase(parameter.name);
  }
  RunOptions options = run_options(settings);
  if (has(settings, "dry-run")) {
    const Preview plan = preview(request, options);
    return {fmt::format("{}\n\n{}\nEstimated time and memory: {}\n", plan.heading,
                        readable(plan.points), plan.estimate)};
  }
  options.stop = &stop_on_signals();
  Result result = simulate(request, options);
  const bool complete = result.complete;
  Outcome outcome = outcome_of(std::move(result), options);
  if (!complete) {
    outcome.text += "Stopped early, with nothing lost. The same command continues.\n";
    outcome.code = kStoppedEarly;
  }
  return outcome;
}

}  // namespace

std::vector<Command> simulation_commands() {
  std::vector<Command> all;
  for (const Experiment& experiment : experiments()) {
    all.push_back(
        {experiment.name, experiment.description, experiment.parameters + run_parameters(),
         [&experiment](const Arguments& arguments) { return run(experiment, arguments.settings); },
         Folders::none, true});
  }
  return all;
}

}  // namespace eastsim::cli
