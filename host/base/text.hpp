// Numbers and users' text, as messages and tables show them.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace eastsim {

/// Stands for a value that does not exist. A table shows it as an empty cell.
inline constexpr double kNone = std::numeric_limits<double>::quiet_NaN();

/// Writes a number to 12 significant digits, and a count in full. A value that is not finite gives
/// an empty text.
std::string number_text(double value);
std::string list_text(const std::vector<double>& values);
/// Joins words as a sentence would, as in "a, b and c".
std::string series_text(const std::vector<std::string>& words, std::string_view conjunction);
/// A number and its noun, as in "1 point" and "3 points".
std::string counted(std::uint64_t number, std::string_view noun);

std::string duration_text(double seconds);
std::string bytes_text(double bytes);

/// Puts a user's text in quotes on one line. Control characters are escaped, and the middle of a
/// long text is left out.
std::string in_quotes(std::string_view text);

/// Rounds to this many significant decimal digits. Every value that decides a run is rounded in
/// this way, which hides differences between maths libraries in the last place.
double rounded(double value, int digits);

std::string lower_case(std::string_view text);
/// Turns a flag's name into that of a key or a column, with underscores for its hyphens.
std::string as_identifier(std::string flag);
std::string_view trimmed(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);

}  // namespace eastsim
