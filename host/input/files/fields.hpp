// The fields of a short row of a table.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace eastsim::input {

/// A space stands for any run of them.
char separator_of(std::string_view line);

/// In lower case, without quotes, and without the empty ones at the end.
std::vector<std::string> fields_of(std::string_view line, char separator);

}  // namespace eastsim::input
