#include "input/ambiguities.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"

namespace eastsim::input {

std::vector<std::string> ambiguity_warnings(const Parameters& parameters,
                                            const std::map<std::string, TypedValue>& typed) {
  std::vector<std::string> doubts;
  // Where the sweep may hold 0, this is a list, as it has always been.
  for (const char* flag : {"eps", "temperature", "bias"}) {
    const std::string text = typed.contains(flag) ? typed.at(flag).text : "";
    const std::string zero = text.starts_with('-') ? "-0" : "0";
    if (!text.starts_with(zero + ',')) continue;
    const std::string rest = text.substr(zero.size() + 1);
    if (rest.find_first_not_of("0123456789") != std::string::npos) continue;
    doubts.push_back(fmt::format(
        "--{0} {2},{1} is the two values 0 and {1}; write {2}.{1} for one, or 0,{1}.0 to keep both",
        flag, rest, zero));
  }
  // Where no size has a thousands separator, a comma is not in doubt.
  if (typed.contains("sites") &&
      std::ranges::find(parameters, "sites", &Parameter::name)->high > 1000) {
    const std::vector<std::string> parts = split(typed.at("sites").text, ',');
    if (parts.size() == 2 && parts[0].size() <= 3 && parts[1].size() == 3 &&
        (parts[0] + parts[1]).find_first_not_of("0123456789") == std::string::npos) {
      doubts.push_back(
          fmt::format("--sites {0},{1} is two sizes, one for each eps; write {0}{1} for one, or "
                      "{0},{1}.0 to keep both",
                      parts[0], parts[1]));
    }
  }
  return doubts;
}

}  // namespace eastsim::input
