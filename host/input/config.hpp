// --config: flags in a TOML file.
#pragma once

#include <map>
#include <string>

#include "base/parameter.hpp"
#include "input/files/text_file.hpp"

namespace eastsim::input {

/// A flag's value as it would be typed.
struct TypedValue {
  std::string text;
  std::string origin = {};  ///< the file and line, unless it is from the command line
};

/// By flag name. Throws BadInput, naming the line.
std::map<std::string, TypedValue> parse_config(const TextFile& file, const Parameters& parameters);

}  // namespace eastsim::input
