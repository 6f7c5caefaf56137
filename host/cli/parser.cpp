#include "cli/parser.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "base/suggestion.hpp"
#include "base/text.hpp"
#include "cli/console.hpp"
#include "cli/help.hpp"
#include "eastsim/eastsim.hpp"
#include "input/ambiguities.hpp"
#include "input/values.hpp"
#include "platform/launch.hpp"

namespace eastsim::cli {
namespace {

using Words = std::vector<std::string>;

std::function<Outcome()> printing(std::string text) {
  return [text = std::move(text)] { return Outcome{text}; };
}

void check_leftovers(const Command& command, const Words& leftovers, bool has_rule) {
  Words flags{"help"};
  for (const Parameter& parameter : command.parameters) flags.push_back(parameter.name);
  for (const std::string& word : leftovers) {
    if (word.starts_with('-')) {
      const std::string name = word.substr(0, word.find('='));
      const std::string meant =
          flag_meant(name.substr(std::min(name.size(), name.find_first_not_of('-'))), flags);
      throw BadInput(
          fmt::format("{} has no flag {}; {}", command.name, in_quotes(word),
                      meant.empty() ? "--help lists them" : "did you mean --" + meant + '?'));
    }
    if (command.folders == Folders::none) {
      throw BadInput(fmt::format(
          "{} follows no flag; {}a list is one word, such as 0.3,0.1", in_quotes(word),
          has_rule ? "a rule with spaces needs quotes, as in --rule 'W or E', and " : ""));
    }
  }
  if (command.folders != Folders::none && leftovers.empty()) {
    throw BadInput(command.name + " needs a run folder");
  }
  if (command.folders == Folders::one && leftovers.size() > 1) {
    throw BadInput(fmt::format("{} takes one run folder; got {}", command.name, leftovers.size()));
  }
}

std::function<Outcome()> parse_flags(const Command& command, Words words, LaunchedRanks* ranks) {
  CLI::App app;
  app.allow_extras();
  for (const Parameter& parameter : command.parameters) {
    const std::string flag = "--" + parameter.name;
    parameter.kind == Kind::toggle ? app.add_flag(flag) : app.add_option(flag)->take_all();
  }
  std::ranges::reverse(words);
  try {
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    return printing(help_of(command));
  } catch (const CLI::ParseError& error) {
    throw BadInput(error.what());
  }
  std::map<std::string, input::TypedValue> typed;
  for (const Parameter& parameter : command.parameters) {
    const Words& given = app.get_option("--" + parameter.name)->results();
    if (given.size() > 1 && parameter.kind != Kind::toggle && parameter.kind != Kind::sweep) {
      throw BadInput(fmt::format("--{} is given more than once", parameter.name));
    }
    if (given.empty()) continue;
    // If a flag's value is missing, CLI11 takes the next flag as that value.
    if (given.back().starts_with("--") || (given.back().empty() && parameter.kind == Kind::sweep))
      throw parameter.refusal(in_quotes(given.back()));
    typed[parameter.name] = {parameter.kind == Kind::sweep ? CLI::detail::join(given, "\n")
                                                           : given.back()};
  }
  check_leftovers(command, app.remaining(), typed.contains("rule"));
  const Arguments arguments{input::settings_from(command.parameters, typed), app.remaining(),
                            ranks};
  return [&command, arguments,
          warnings = input::ambiguity_warnings(command.parameters, typed, arguments.settings)] {
    for (const std::string& warning : warnings) say("warning: " + warning);
    return command.run(arguments);
  };
}

bool asks_for_help(const std::string& word) {
  return word == "--help" || word == "-h" || word == "help";
}

}  // namespace

const std::vector<Command>& commands() {
  static const std::vector<Command> all = [] {
    std::vector<Command> list = simulation_commands();
    std::ranges::copy(theory_commands(), std::back_inserter(list));
    list.insert(list.end(), {status_command(), report_command(), merge_command(), export_command(),
                             compare_command(), paper_command(), bench_command(), devices_command(),
                             selftest_command()});
    return list;
  }();
  return all;
}

std::function<Outcome()> parse(const Words& words, LaunchedRanks* ranks) {
  if (words.empty()) throw BadInput("a command is needed; 'eastsim --help' lists them");
  if (words[0] == "--version") return printing("eastsim " + version() + '\n');
  if (asks_for_help(words[0])) {
    if (words.size() == 1) return printing(overview(""));
    Words reordered(words.begin() + 1, words.end());
    reordered.emplace_back("--help");
    return parse(reordered, ranks);
  }
  const bool two_words = words[0] == "theory" && words.size() > 1;
  if (two_words && asks_for_help(words[1])) return printing(overview("theory"));
  const std::string name = two_words ? words[0] + ' ' + words[1] : words[0];
  const auto command = std::ranges::find(commands(), name, &Command::name);
  if (command == commands().end()) {
    Words names;
    for (const Command& known : commands()) names.push_back(known.name);
    throw BadInput(
        fmt::format("there is no command {}; did you mean '{}'? 'eastsim --help' lists them",
                    in_quotes(name), nearest(name, names)));
  }
  if (!command->shares_work && Launch::from_environment().by_mpirun()) {
    throw BadInput(name + " runs in one process; start it without mpirun");
  }
  return parse_flags(*command, {words.begin() + (two_words ? 2 : 1), words.end()}, ranks);
}

}  // namespace eastsim::cli
