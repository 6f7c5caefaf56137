#include "run/status.hpp"

#include <fmt/format.h>

#include <numeric>

#include "base/text.hpp"
#include "cli/command.hpp"
#include "figures/terminal.hpp"

namespace eastsim::cli {
namespace {

Outcome run_status(const Arguments& arguments) {
  const Status status = status_of(arguments.folders[0]);
  if (has(arguments.settings, "csv")) return {status.points.csv()};
  const auto total = [&](const char* column) {
    const std::vector<double> counts = status.points.numbers(column);
    return std::accumulate(counts.begin(), counts.end(), 0.0);
  };
  std::string text = fmt::format("{}, {} engine\n\n{}\n", status.plan.experiment,
                                 status.plan.common_engine(), readable(status.points, 200));
  for (const std::string& damage : status.damage) text += damage + '\n';
  if (!status.checksums_read)
    text += "The run is large, so most files had only their length checked.\n";
  return {text + fmt::format("{} of {} replicas are done; {}.\n", number_text(total("done")),
                             number_text(total("replicas")),
                             status.running ? "it is running now"
                             : total("missing") == 0
                                 ? "the run is complete"
                                 : "the run's command computes the missing ones")};
}

}  // namespace

Command status_command() {
  return {"status",
          "What is done and what is missing in a run folder",
          {{"csv", Kind::toggle, "Print the table as CSV"}},
          run_status,
          Folders::one};
}

}  // namespace eastsim::cli
