#include "ensemble/merge.hpp"

#include "cli/run_flags.hpp"

namespace eastsim::cli {

Command merge_command() {
  return {
      "merge", "Join shards, or runs that differ only in seed",
      Parameters{folder_parameter("out", "The run folder to join them in")} + output_parameters(),
      [](const Arguments& arguments) {
        const RunOptions options = run_options(arguments.settings);
        return outcome_of(merge({arguments.folders.begin(), arguments.folders.end()}, options),
                          options);
      },
      Folders::several};
}

}  // namespace eastsim::cli
