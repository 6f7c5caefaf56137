#include "run/status.hpp"

#include <fmt/format.h>

#include "cli/command.hpp"
#include "figures/terminal.hpp"

namespace eastsim::cli {
namespace {

Outcome run_status(const Arguments& arguments) {
  const Status status = status_of(arguments.folders[0]);
  if (has(arguments.settings, "csv")) return {status.points.csv()};
  std::string text = fmt::format("{}\n\n{}\n", status.heading, readable(status.shown, 200));
  for (const std::string& damage : status.damage) text += damage + '\n';
  if (!status.checksums_read)
    text += "The run is large, so most files had only their length checked.\n";
  if (!status.timing.empty()) text += status.timing + '\n';
  return {text + status.verdict + ".\n"};
}

}  // namespace

Command status_command() {
  return {"status",
          "Show what is done and what is missing in a run folder, and how long it took",
          {{"csv", Kind::toggle, "Print the table as CSV"}},
          run_status,
          Folders::one};
}

}  // namespace eastsim::cli
