// theory: one command for each exact result.
#include "base/text.hpp"
#include "cli/commands/runs.hpp"
#include "cli/console.hpp"
#include "input/signatures.hpp"
#include "store/inventory.hpp"

namespace eastsim::cli {
namespace {

Outcome run_theory(const std::string& name, const Settings& settings) {
  RunOptions options = console_options(settings);
  // Without a folder there is nothing to save, and a signal ends the process at once.
  if (!options.out.empty()) options.stop = &stop_on_signals();
  Result result = exact_result(name, input::without_run_flags(settings), options);
  Outcome outcome{result.tables[0].csv(), result.unresolved == 0 ? kDone : kFailed,
                  std::move(result.tables)};
  if (!options.out.empty()) {
    tell(options.on_note, "Tables in " + in_quotes(options.out.string()));
    if (!result.plots.empty()) tell(options.on_note, plots_line(result.plots));
    for (const std::string& note : result.notes) tell(options.on_note, note);
  }
  if (!result.complete) {
    say("Stopped early, with the finished points kept. The same command continues.");
    outcome.code = kStoppedEarly;
  }
  return outcome;
}

}  // namespace

std::vector<Command> theory_commands() {
  std::vector<Command> all;
  for (const theory::ExactResult& result : theory::exact_results()) {
    const input::Signature signature = input::signature_of(result);
    all.push_back({signature.name, signature.description, signature.parameters,
                   [&result](const Arguments& arguments) {
                     return run_theory(result.name, arguments.settings);
                   }});
  }
  return all;
}

}  // namespace eastsim::cli
