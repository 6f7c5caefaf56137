// The fields of a short row of a table.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace eastsim::input {

/// The character that separates the fields of a line. A space stands for any run of spaces.
char separator_of(std::string_view line);

/// The fields of a line, in lower case and without quotes. Empty fields at the end are dropped.
std::vector<std::string> fields_of(std::string_view line, char separator);

}  // namespace eastsim::input
