// Numbers, lists and durations as users type them. Each parser gives nothing for any other text.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace eastsim::input {

/// 0.5, 1e6, 1_000_000 or 2^20. A leading zero means nothing. The result is finite.
std::optional<double> parse_number(std::string_view text);

/// The same forms, read exactly. Nothing for a negative, fractional or overflowing value.
std::optional<std::uint64_t> parse_count(std::string_view text);

/// Items between commas, or between semicolons with decimal commas. An item is a number, A:B:N
/// (N values evenly spaced in the logarithm) or A..B (every integer). With `whole`, items are
/// counts, and A:B:N is rounded to distinct ones.
std::optional<std::vector<double>> parse_list(std::string_view text, bool whole);

/// If a comma in the list stands before a zero and another digit, as in 0,001 or 1,000, it is
/// hardly a separator. Returns the spellings that work.
std::optional<std::string> mistaken_comma(std::string_view list);

/// In seconds: 90, 90s, 30m, 12h or 7d.
std::optional<double> parse_duration(std::string_view text);

}  // namespace eastsim::input
