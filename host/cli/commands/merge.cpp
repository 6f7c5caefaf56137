#include "run/merge.hpp"

#include "cli/commands/runs.hpp"

namespace eastsim::cli {

Command merge_command() {
  return {"merge", "Join shards, or runs that differ only in seed or in the values swept",
          Parameters{input::folder_parameter("out", "The folder in which to join the runs")} +
              input::output_parameters(),
          [](const Arguments& arguments) {
            const RunOptions options = console_options(arguments.settings);
            return outcome_of(merge({arguments.folders.begin(), arguments.folders.end()}, options),
                              options);
          },
          Folders::several};
}

}  // namespace eastsim::cli
