// Numbers, lists and durations as users type them. Each parser gives nothing for any other text.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace eastsim::input {

/// Reads forms such as 0.5, 1e6, 1_000_000 and 2^20. A leading zero does not mean octal. The result
/// is always finite.
std::optional<double> parse_number(std::string_view text);

/// Reads the same forms exactly, as a whole number. A value that is negative, fractional or too
/// large gives nothing.
std::optional<std::uint64_t> parse_count(std::string_view text);

/// Reads items that are separated by commas, or by semicolons if they have decimal commas. An item
/// is a number, A:B:N (N values evenly spaced in the logarithm), A..B (every integer) or A..B:STEP
/// (equal steps). If `whole` is true, items are counts, and A:B:N is rounded to distinct counts.
std::optional<std::vector<double>> parse_list(std::string_view text, bool whole);

/// A:B:N cannot reach or span 0. For a list with such an item, this returns the A..B:STEP that has
/// as many values.
std::optional<std::string> with_equal_steps(std::string_view list);

/// A comma before a zero and another digit, as in 0,001 or 1,000, was hardly meant as a separator.
/// For such a list, this returns the spellings that would work.
std::optional<std::string> mistaken_comma(std::string_view list);

/// Reads a duration such as 90, 90s, 30m, 12h or 7d, and returns it in seconds.
std::optional<double> parse_duration(std::string_view text);

}  // namespace eastsim::input
