// --config: flags in a TOML file.
#pragma once

#include <map>
#include <string>

#include "base/parameter.hpp"
#include "input/files/text_file.hpp"

namespace eastsim::input {

/// A flag's value as it would be typed. That of --sweep has a line for each NAME=LIST.
struct TypedValue {
  std::string text;
  std::string origin = {};  ///< The file and line that it came from, or empty for the command line.
};

/// Returns the values by the names of their flags. A fault throws BadInput, which names the line.
std::map<std::string, TypedValue> parse_config(const TextFile& file, const Parameters& parameters);

}  // namespace eastsim::input
