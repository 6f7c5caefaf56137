// What a command declares, and what it returns for main() to print.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/parameter.hpp"
#include "eastsim/table.hpp"

namespace eastsim {
class LaunchedRanks;
}

namespace eastsim::cli {

enum ExitCode { kDone = 0, kFailed = 1, kBadInput = 2, kStoppedEarly = 75 };

struct Arguments {
  Settings settings;  ///< The flags as they were given. They are parsed, but have no defaults yet.
  std::vector<std::string> folders;
  /// This is null when the command runs as a step of another, such as `paper`. A step works on its
  /// own, and returns its tables to the command that called it.
  LaunchedRanks* ranks = nullptr;

  [[nodiscard]] bool is_step() const { return ranks == nullptr; }
};

struct Outcome {
  std::string text;  ///< The text for standard output.
  int code = kDone;
  std::vector<Table> tables = {};
};

enum class Folders { none, one, several };

struct Command {
  std::string name;  ///< One word, or two as in "theory ring".
  std::string description;
  Parameters parameters;
  std::function<Outcome(const Arguments&)> run;
  Folders folders = Folders::none;
  bool shares_work = false;  ///< Whether the ranks of mpirun share its work.
};

const std::vector<Command>& commands();

std::vector<Command> simulation_commands();
std::vector<Command> theory_commands();
Command status_command();
Command report_command();
Command merge_command();
Command export_command();
Command compare_command();
Command paper_command();
Command bench_command();
Command devices_command();
Command selftest_command();

}  // namespace eastsim::cli
