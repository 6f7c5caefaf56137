#include "run/export.hpp"

#include <fmt/format.h>

#include "cli/commands/runs.hpp"

namespace eastsim::cli {

Command export_command() {
  return {"export",
          "A run's tallies and saved spins as one plain HDF5 file",
          {{.name = "out",
            .kind = Kind::text,
            .help = "The file to write, which must be new",
            .words = {"FILE", "a file's name"}}},
          [](const Arguments& arguments) {
            const RunOptions options = console_options(arguments.settings);
            const std::uint64_t replicas =
                export_run(arguments.folders[0], options.out, options.on_warning);
            return Outcome{
                fmt::format("{} replicas are in {}.\n", replicas, in_quotes(options.out.string()))};
          },
          Folders::one};
}

}  // namespace eastsim::cli
