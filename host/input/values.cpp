#include "input/values.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "input/files/edge_list.hpp"
#include "input/files/start_files.hpp"
#include "input/numbers.hpp"
#include "model/graphs/graph.hpp"

namespace eastsim::input {
namespace {

/// The NAME of NAME=LIST, as its flag is spelt.
std::string swept_flag(std::string_view entry) {
  std::string name = lower_case(trimmed(entry.substr(0, entry.find('='))));
  std::ranges::replace(name, '_', '-');
  return name.substr(name.starts_with("--") ? 2 : 0);
}

/// A flag on the command line overrides its sweep in the config file, and the other way round.
void override_sweeps(const std::map<std::string, TypedValue>& typed,
                     std::map<std::string, TypedValue>& config) {
  if (typed.contains("sweep")) {
    for (const std::string& entry : split(typed.at("sweep").text, '\n'))
      config.erase(swept_flag(entry));
  }
  if (!config.contains("sweep")) return;
  std::vector<std::string> entries = split(config["sweep"].text, '\n');
  std::erase_if(entries,
                [&](const std::string& entry) { return typed.contains(swept_flag(entry)); });
  config["sweep"].text = fmt::format("{}", fmt::join(entries, "\n"));
}

void add_config(const Parameters& parameters, std::map<std::string, TypedValue>& typed) {
  const auto path = typed.extract("config");
  if (!path) return;
  std::map<std::string, TypedValue> config =
      parse_config(read_text_file("config", path.mapped().text), parameters);
  for (const Parameter& parameter : parameters) {
    for (const std::string& other : parameter.excludes) {
      if (typed.contains(parameter.name)) config.erase(other);
      if (typed.contains(other)) config.erase(parameter.name);
    }
  }
  override_sweeps(typed, config);
  typed.merge(config);
}

std::vector<double> numbers_in(const Parameter& parameter, const std::string& text) {
  if (const std::optional<std::string> meant = mistaken_comma(text)) {
    throw BadInput(
        fmt::format("--{} {} looks like a decimal comma, but commas separate a list; write {}",
                    parameter.name, in_quotes(text), in_quotes(*meant)));
  }
  const std::optional<std::vector<double>> values = parse_list(text, parameter.is_whole());
  if (parameter.is_list() && !values) {
    if (const std::optional<std::string> meant = with_equal_steps(text)) {
      throw BadInput(
          fmt::format("--{} {}: A:B:N has logarithmic steps, so it cannot reach or span 0; for "
                      "equal steps write "
                      "A..B:STEP, which here is {}",
                      parameter.name, in_quotes(text), in_quotes(*meant)));
    }
    throw parameter.refusal(
        fmt::format("{} (a list is 3,5,8 or A:B:N or A..B or A..B:STEP, of at most {})",
                    in_quotes(text), kLongestList));
  }
  if (!values || (!parameter.is_list() && !parse_number(text)))
    throw parameter.refusal(in_quotes(text));
  return *values;
}

void convert_sweep(const Parameters& parameters, const std::string& text, Settings& settings) {
  if (text.empty()) return;
  for (const std::string& entry : split(text, '\n')) {
    const std::size_t equals = entry.find('=');
    if (equals == std::string::npos) throw sweep_parameter(parameters).refusal(in_quotes(entry));
    const std::string flag = swept_flag(entry);
    const Parameter list = swept_parameter(parameters, flag);
    const std::vector<double> values = numbers_in(list, entry.substr(equals + 1));
    validated({list}, {{{list.name, values}}});
    if (!settings.numbers.try_emplace(std::string(kSweepPrefix) + flag, values).second)
      throw BadInput(fmt::format("--sweep {} is given more than once", flag));
  }
}

void convert(const Parameter& parameter, const std::string& text, Settings& settings) {
  const std::string& name = parameter.name;
  switch (parameter.kind) {
    case Kind::choice:
    case Kind::text:
      if (text.empty()) throw parameter.refusal("nothing");
      settings.words[name] = text;
      break;
    case Kind::spins:
      settings.words[name] = parse_spins(read_text_file(name, text));
      return;
    case Kind::graph:
      settings.words[name] =
          names_regular_graph(text) ? text : parse_edge_list(read_text_file(name, text));
      return;
    case Kind::distribution:
      settings.numbers[name] = parse_distribution(read_text_file(name, text));
      return;
    case Kind::toggle:
      if (lower_case(text) == "false") return;
      if (lower_case(text) != "true") throw parameter.refusal(in_quotes(text));
      settings.numbers[name] = {1};
      break;
    default:
      settings.numbers[name] = numbers_in(parameter, text);
  }
  // The value is checked now, while it is still known where it came from.
  Settings alone;
  if (settings.numbers.contains(name)) alone.numbers[name] = settings.numbers[name];
  if (settings.words.contains(name)) alone.words[name] = settings.words[name];
  validated({parameter}, alone);
}

}  // namespace

Settings settings_from(const Parameters& parameters, std::map<std::string, TypedValue> typed,
                       const Settings& in_memory) {
  add_config(parameters, typed);
  Settings settings = in_memory;
  for (const Parameter& parameter : parameters) {
    const auto value = typed.find(parameter.name);
    if (value == typed.end() || has(in_memory, parameter.name)) continue;
    try {
      if (parameter.kind == Kind::sweep) {
        convert_sweep(parameters, value->second.text, settings);
      } else {
        convert(parameter, value->second.text, settings);
      }
    } catch (const BadInput& error) {
      if (value->second.origin.empty()) throw;
      throw BadInput(value->second.origin + ": " + error.what());
    }
  }
  return settings;
}

}  // namespace eastsim::input
