// One command for each experiment.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/files.hpp"
#include "cli/commands/runs.hpp"
#include "cli/console.hpp"
#include "figures/terminal.hpp"
#include "input/signatures.hpp"
#include "run/preview.hpp"
#include "run/simulate.hpp"
#include "store/folder.hpp"

namespace eastsim::cli {
namespace {

/// A header of 0 cannot be told from a spin, so the user is shown the count.
std::string spins_read(const Request& request) {
  if (!has(request.settings, "initial")) return {};
  const std::string& spins = request.settings.words.at("initial");
  return fmt::format("--initial has {} spins, of which {} are up.\n", spins.size(),
                     std::ranges::count(spins, '1'));
}

std::string shard_text(const RunOptions& options) {
  return fmt::format("{}/{} of {}", options.shard, options.shards,
                     store::Folder(options.out).full_name());
}

Outcome run(const Experiment& experiment, const Arguments& arguments) {
  const Settings& settings = arguments.settings;
  const Request request = input::request_of(experiment.name, settings);
  RunOptions options = console_options(settings);
  options.keep_tables = arguments.is_step();
  if (arguments.is_step()) {
    options.join_ranks = false;
    // The paper's recipe leaves some columns empty and some errors rough, but does not use those.
    options.on_warning = [](const std::string& text) {
      for (const char* expected : {" is empty", "errors are rough"}) {
        if (text.find(expected) != std::string::npos) return;
      }
      say("warning: " + text);
    };
  }
  Cluster alone;
  const auto cluster = [&]() -> Cluster& {
    if (!options.join_ranks) return alone;
    return arguments.ranks->for_run(has(settings, "shard") ? shard_text(options) : "");
  };
  if (has(settings, "dry-run")) {
    const Preview plan = preview(request, options, cluster());
    return {spins_read(request) + fmt::format("{}\n\n{}\nEstimated time and memory: {}\n",
                                              plan.heading, readable(plan.shown), plan.estimate)};
  }
  if (options.on_note) {
    // The count is shown with the opening line, by which time the request has been accepted.
    options.on_note = [first = spins_read(request)](const std::string& text) mutable {
      say(std::exchange(first, "") + text);
    };
  }
  options.stop = &stop_on_signals();
  Result result = simulate(request, options, cluster());
  const bool complete = result.complete;
  const std::string shares = shares_line(result.shares);
  Outcome outcome = outcome_of(std::move(result), options);
  outcome.text = spins_read(request) + outcome.text + shares;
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
    const input::Signature signature = input::signature_of(experiment);
    all.push_back({signature.name, signature.description, signature.parameters,
                   [&experiment](const Arguments& arguments) { return run(experiment, arguments); },
                   Folders::none, true});
  }
  return all;
}

}  // namespace eastsim::cli
