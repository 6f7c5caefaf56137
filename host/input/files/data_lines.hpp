// The lines of a file of numbers, as spreadsheets and programs write them.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "input/files/text_file.hpp"

namespace eastsim::input {

/// Calls visit(number, text) on each line that is not blank, without its # comment, and without the
/// names that Python prints around values, such as array(…, dtype=int64) and np.float64(…).
void for_each_line(const TextFile& file,
                   const std::function<void(std::size_t, std::string_view)>& visit);

/// Reads a number. It may have a decimal comma, be a percentage or a fraction, or use Mathematica's
/// *^ for its exponent.
std::optional<double> parse_decimal(std::string_view field);

/// Whether a field is NaN, NA, None or another word for a missing value.
bool is_missing_value(std::string_view field);

}  // namespace eastsim::input
