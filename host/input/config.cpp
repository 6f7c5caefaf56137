#include "input/config.hpp"

#include <fmt/format.h>

#include <toml++/toml.h>
#include <algorithm>

#include <utility>
#include "base/suggestion.hpp"
#include "base/text.hpp"

namespace eastsim::input {
namespace {

std::string text_of(const toml::node& node, const TextFile& file) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
  if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
  if (const auto* truth = node.as_boolean()) return truth->get() ? "true" : "false";
  const toml::array* items = node.as_array();
  if (items == nullptr) {
    throw file.fault(node.source().begin.line,
                     "a value must be a number, a list, or text in quotes");
  }
  std::string list;
  for (const toml::node& item : *items) list += text_of(item, file) + ',';
  return list.substr(0, list.size() - 1);
}

/// A sweep is a table of lists by flag, or else one text NAME=LIST or a list of those.
std::string sweep_text_of(const toml::node& node, const TextFile& file) {
  std::vector<std::string> entries;
  if (const toml::table* lists = node.as_table()) {
    for (const auto& [name, list] : *lists)
      entries.push_back(std::string(name.str()) + '=' + text_of(list, file));
  } else if (const toml::array* texts = node.as_array()) {
    for (const toml::node& text : *texts) entries.push_back(text_of(text, file));
  } else {
    entries.push_back(text_of(node, file));
  }
  return fmt::format("{}", fmt::join(entries, "\n"));
}

/// The parser recurses for each part of a key, and has no limit of its own on those. A key is the
/// start of a line or of an inline table's entry, and only a sweep has a dot or a table.
void check_before_parsing(const TextFile& file) {
  constexpr std::size_t kLargestConfig = 4 << 20;
  constexpr std::size_t kDeepest = 64;
  if (file.text.size() > kLargestConfig) throw file.fault("a config file may have at most 4 MB");
  // The scan below does not follow text over several lines.
  if ((file.text.find("\"\"\"") != std::string::npos ||
       file.text.find("'''") != std::string::npos) &&
      std::ranges::count(file.text, '.') > 1000) {
    throw file.fault("a file with text in triple quotes may have at most 1000 dots");
  }
  std::size_t line = 1;
  std::size_t dots = 0;
  char quote = 0;
  bool has_table = false;
  for (std::size_t i = 0; i < file.text.size(); ++i) {
    const char letter = file.text[i];
    if (letter == '\n') {
      ++line;
      dots = 0;
      quote = 0;
    } else if (quote != 0) {
      if (quote == '"' && letter == '\\') ++i;
      if (letter == quote && quote != '#') quote = 0;
    } else if (letter == '"' || letter == '\'' || letter == '#') {
      quote = letter;
    } else if (letter == '{') {
      if (std::exchange(has_table, true))
        throw file.fault(line, "keys go at the top, and only sweep takes a table");
    } else if (letter == ',') {
      dots = 0;
    } else if (letter == '.' && ++dots > kDeepest) {
      throw file.fault(line,
                       "a key is nested too deeply; write key = value, with no dots in the key");
    }
  }
}

toml::table parsed(const TextFile& file) {
  check_before_parsing(file);
  try {
    return toml::parse(file.text);
  } catch (const toml::parse_error& error) {
    const std::vector<std::string> lines = split(file.text, '\n');
    const std::size_t line = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
    throw file.fault(
        line, fmt::format("{} is not TOML ({}); write key = value, with text in "
                          "quotes, lists in [ ], decimal points, and # before a title",
                          in_quotes(trimmed(lines[line - 1])), in_quotes(error.description())));
  }
}

}  // namespace

std::map<std::string, TypedValue> parse_config(const TextFile& file, const Parameters& parameters) {
  std::vector<std::string> names;
  for (const Parameter& parameter : parameters) {
    if (parameter.name != "config") names.push_back(parameter.name);
  }
  std::map<std::string, TypedValue> values;
  for (const auto& [key, node] : parsed(file)) {
    const std::size_t line = key.source().begin.line;
    std::string name = lower_case(key.str());
    std::ranges::replace(name, '_', '-');
    if (node.is_table() && name != "sweep") {
      throw file.fault(line, "keys go at the top, not in a table such as " + in_quotes(key.str()));
    }
    if (std::ranges::count(names, name) == 0) {
      throw file.fault(line, fmt::format("unknown key {}{}", in_quotes(key.str()),
                                         flag_suggestion(key.str(), names)));
    }
    const TypedValue value{name == "sweep" ? sweep_text_of(node, file) : text_of(node, file),
                           fmt::format("{}, line {}", file.origin, line)};
    if (!values.try_emplace(name, value).second) throw file.fault(line, name + " is given twice");
  }
  return values;
}

}  // namespace eastsim::input
