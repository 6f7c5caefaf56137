#include "cli/commands/runs.hpp"

namespace eastsim::cli {

Command report_command() {
  return {"report", "Rebuild a folder's tables and plots from the results that it keeps",
          input::output_parameters(),
          [](const Arguments& arguments) {
            RunOptions options = console_options(arguments.settings);
            options.out = arguments.folders[0];
            return outcome_of(report(options), options);
          },
          Folders::one};
}

}  // namespace eastsim::cli
