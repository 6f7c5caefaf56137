// theory: one command for each exact result.
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "eastsim/eastsim.hpp"
#include "input/signatures.hpp"

namespace eastsim::cli {

std::vector<Command> theory_commands() {
  std::vector<Command> all;
  for (const theory::ExactResult& result : theory::exact_results()) {
    const input::Signature signature = input::signature_of(result);
    all.push_back({signature.name, signature.description, signature.parameters,
                   [&result](const Arguments& arguments) {
                     Outcome outcome;
                     outcome.text =
                         outcome.tables.emplace_back(exact(result.name, arguments.settings)).csv();
                     for (const std::string& warning : theory::idle_flags(arguments.settings))
                       say("warning: " + warning);
                     return outcome;
                   }});
  }
  return all;
}

}  // namespace eastsim::cli
