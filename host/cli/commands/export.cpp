#include "run/export.hpp"

#include <fmt/format.h>

#include "cli/commands/runs.hpp"

namespace eastsim::cli {

Command export_command() {
  return {
      "export",
      "Write the data of every replica to one HDF5 or CSV file",
      {{.name = "out",
        .kind = Kind::text,
        .help =
            "The file to write, which must be new. A name that ends in .csv gives a row for each "
            "replica and sample time. Any other gives HDF5, with all counts, saved spins and flips",
        .words = {"FILE", "a file's name"}},
       {"unpack", Kind::toggle,
        "In HDF5, give each saved spin a byte, in the shape of the lattice, instead of a bit"}},
      [](const Arguments& arguments) {
        const RunOptions options = console_options(arguments.settings);
        const std::uint64_t replicas =
            export_run(arguments.folders[0], options.out, has(arguments.settings, "unpack"),
                       options.on_warning);
        return Outcome{
            fmt::format("{} replicas are in {}.\n", replicas, in_quotes(options.out.string()))};
      },
      Folders::one};
}

}  // namespace eastsim::cli
