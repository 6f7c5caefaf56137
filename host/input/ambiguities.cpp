#include "input/ambiguities.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "model/rule_flags.hpp"

namespace eastsim::input {

std::vector<std::string> ambiguity_warnings(const Parameters& parameters,
                                            const std::map<std::string, TypedValue>& typed,
                                            const Settings& settings) {
  std::vector<std::string> warnings;
  // If the sweep may hold 0, then "0,5" is read as a list of two values.
  for (const char* flag : {"eps", "temperature", "bias"}) {
    const std::string text = typed.contains(flag) ? typed.at(flag).text : "";
    const std::string zero = text.starts_with('-') ? "-0" : "0";
    if (!text.starts_with(zero + ',')) continue;
    const std::string rest = text.substr(zero.size() + 1);
    if (rest.find_first_not_of("0123456789") != std::string::npos) continue;
    warnings.push_back(fmt::format(
        "--{0} {2},{1} is the two values 0 and {1}; write {2}.{1} for one, or 0,{1}.0 to keep both",
        flag, rest, zero));
  }
  // If no size has a thousands separator, a comma is not ambiguous. That is so on a torus too.
  if (typed.contains("sites") && dimension_of(settings) <= 1 &&
      std::ranges::find(parameters, "sites", &Parameter::name)->high > 1000) {
    const std::vector<std::string> parts = split(typed.at("sites").text, ',');
    if (parts.size() == 2 && parts[0].size() <= 3 && parts[1].size() == 3 &&
        (parts[0] + parts[1]).find_first_not_of("0123456789") == std::string::npos) {
      warnings.push_back(
          fmt::format("--sites {0},{1} is two sizes, one for each point; write {0}{1} for one, or "
                      "{0},{1}.0 to keep both",
                      parts[0], parts[1]));
    }
  }
  return warnings;
}

}  // namespace eastsim::input
