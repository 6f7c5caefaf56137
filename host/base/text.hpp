// Numbers and users' text, as messages and tables show them.
#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace eastsim {

/// The value that does not exist.
inline constexpr double kNone = std::numeric_limits<double>::quiet_NaN();

/// To 12 significant digits, with counts in full; empty if not finite.
std::string number_text(double value);
std::string list_text(const std::vector<double>& values);
std::string duration_text(double seconds);
std::string bytes_text(double bytes);

/// In quotes, on one line, with control characters escaped and the middle of a long text left out.
std::string in_quotes(std::string_view text);

/// The double nearest to `value` in decimal with this many digits. Values that decide a run are
/// rounded so, which hides the last-place differences between maths libraries.
double rounded(double value, int digits);

std::string lower_case(std::string_view text);
/// A flag's name as a key or a column has it, with underscores.
std::string as_identifier(std::string flag);
std::string_view trimmed(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);

}  // namespace eastsim
