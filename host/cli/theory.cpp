// theory: one command for each exact result.
#include "cli/command.hpp"
#include "eastsim/eastsim.hpp"
#include "theory/results.hpp"

namespace eastsim::cli {

std::vector<Command> theory_commands() {
  std::vector<Command> all;
  for (const theory::ExactResult& result : theory::exact_results()) {
    all.push_back({"theory " + result.name, result.description, result.parameters,
                   [&result](const Arguments& arguments) {
                     Outcome outcome;
                     outcome.text =
                         outcome.tables.emplace_back(exact(result.name, arguments.settings)).csv();
                     return outcome;
                   }});
  }
  return all;
}

}  // namespace eastsim::cli
