#include "input/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

#include <fmt/format.h>
#include "base/parameter.hpp"
#include "base/text.hpp"

namespace eastsim::input {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Returns the text without a plus sign, and without underscores between digits.
std::string plain(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool grouping = text[i] == '_' && i > 0 && i + 1 < text.size() && is_digit(text[i - 1]) &&
                          is_digit(text[i + 1]);
    if (!grouping) result += text[i];
  }
  return result;
}

template <class Number>
std::optional<Number> whole_text_as(const std::string& text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<double> if_finite(std::optional<double> value) {
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::uint64_t> parse_decimal_count(std::string_view typed) {
  const std::string text = lower_case(plain(typed));
  if (!if_finite(whole_text_as<double>(text)) || text.starts_with('-')) return std::nullopt;
  const std::vector<std::string> parts = split(text, 'e');
  const std::optional<int> exponent = parts.size() == 2 ? whole_text_as<int>(plain(parts[1])) : 0;
  if (!exponent || std::abs(*exponent) > 1000) return std::nullopt;
  const std::vector<std::string> sides = split(parts[0], '.');
  std::string digits = '0' + sides[0] + (sides.size() == 2 ? sides[1] : "");
  const auto point =
      static_cast<std::size_t>(std::max(1, static_cast<int>(sides[0].size()) + 1 + *exponent));
  if (digits.find_first_not_of('0', point) != std::string::npos) return std::nullopt;
  digits.resize(point, '0');
  return whole_text_as<std::uint64_t>(digits);
}

std::optional<double> parse_item(std::string_view text, bool whole) {
  if (!whole) return parse_number(text);
  const std::optional<std::uint64_t> count = parse_count(text);
  return count ? std::optional(static_cast<double>(*count)) : std::nullopt;
}

bool append_integers(std::string_view from, std::string_view to, std::vector<double>& list) {
  const std::optional<std::uint64_t> first = parse_count(from);
  const std::optional<std::uint64_t> last = parse_count(to);
  if (!first || !last || *last < *first || *last - *first >= kLongestList) return false;
  for (std::uint64_t k = 0; k <= *last - *first; ++k)
    list.push_back(static_cast<double>(*first + k));
  return true;
}

/// Every value is rounded to 12 digits of the largest, so that one meant to be zero is zero.
bool append_linear(std::string_view from, const std::vector<std::string>& rest, bool whole,
                   std::vector<double>& list) {
  const std::optional<double> first = parse_item(from, whole);
  const std::optional<double> last = parse_item(rest[0], whole);
  const double step = rest.size() == 2 ? parse_number(rest[1]).value_or(0) : 0;
  if (!first || !last || step == 0 || (step < 0 && *last > *first)) return false;
  if (whole && step != std::floor(step)) return false;
  const double steps = std::floor(std::abs((*last - *first) / step) + 1e-9);
  if (!(steps < kLongestList)) return false;
  const auto decade_of = [](double x) {
    return static_cast<int>(std::floor(std::log10(std::abs(x))));
  };
  list.push_back(*first);
  for (double k = 1; k <= steps; ++k) {
    const double offset = k * std::copysign(step, *last - *first);
    const double value = *first + offset;
    const double largest = std::max(std::abs(*first), std::abs(offset));
    const int digits = value == 0 ? 0 : 12 + decade_of(value) - decade_of(largest);
    list.push_back(whole ? value : digits < 1 ? 0 : rounded(value, std::min(digits, 12)));
  }
  return true;
}

bool append_logarithmic(const std::vector<std::string>& parts, bool whole,
                        std::vector<double>& list) {
  if (parts.size() != 3) return false;
  const double first = parse_item(parts[0], whole).value_or(0);
  const double last = parse_item(parts[1], whole).value_or(0);
  const std::uint64_t count = parse_count(parts[2]).value_or(0);
  const bool has_one_sign = (first > 0 && last > 0) || (first < 0 && last < 0);
  if (!has_one_sign || count < (first == last ? 1U : 2U) || count > kLongestList) return false;
  list.push_back(first);
  for (std::uint64_t k = 1; k < count; ++k) {
    const double share = static_cast<double>(k) / static_cast<double>(count - 1);
    const double value = k + 1 == count ? last : rounded(first * std::pow(last / first, share), 12);
    if (!whole || std::round(value) != list.back())
      list.push_back(whole ? std::round(value) : value);
  }
  return true;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  const std::size_t caret = text.find('^');
  const std::optional<double> base = if_finite(whole_text_as<double>(plain(text.substr(0, caret))));
  if (caret == std::string_view::npos) return base;
  const std::optional<double> exponent =
      if_finite(whole_text_as<double>(plain(text.substr(caret + 1))));
  if (!base || !exponent || *base <= 0) return std::nullopt;
  const double power = std::pow(*base, *exponent);
  return power > 0 ? if_finite(power) : std::nullopt;
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  const std::size_t caret = text.find('^');
  const std::optional<std::uint64_t> base = parse_decimal_count(text.substr(0, caret));
  if (caret == std::string_view::npos) return base;
  const std::optional<std::uint64_t> exponent = parse_decimal_count(text.substr(caret + 1));
  if (!base || !exponent || *base == 0 || *exponent > 64) return std::nullopt;
  std::uint64_t power = 1;
  for (std::uint64_t k = 0; k < *exponent; ++k) {
    if (__builtin_mul_overflow(power, *base, &power)) return std::nullopt;
  }
  return power;
}

std::optional<std::vector<double>> parse_list(std::string_view text, bool whole) {
  const bool semicolons = text.find(';') != std::string_view::npos;
  std::vector<double> list;
  for (std::string item : split(text, semicolons ? ';' : ',')) {
    std::ranges::replace(item, ',', '.');
    if (const std::size_t dots = item.find(".."); dots != std::string::npos) {
      const std::vector<std::string> rest = split(item.substr(dots + 2), ':');
      const bool is_read = rest.size() == 1
                               ? append_integers(item.substr(0, dots), rest[0], list)
                               : append_linear(item.substr(0, dots), rest, whole, list);
      if (!is_read) return std::nullopt;
    } else if (item.find(':') != std::string::npos) {
      if (!append_logarithmic(split(item, ':'), whole, list)) return std::nullopt;
    } else if (const std::optional<double> value = parse_item(item, whole)) {
      list.push_back(*value);
    } else {
      return std::nullopt;
    }
    if (list.size() > kLongestList) return std::nullopt;
  }
  return list;
}

std::optional<std::string> with_equal_steps(std::string_view list) {
  for (const std::string& item : split(list, ',')) {
    const std::vector<std::string> parts = split(item, ':');
    if (parts.size() != 3) continue;
    const std::optional<double> first = parse_number(parts[0]);
    const std::optional<double> last = parse_number(parts[1]);
    const std::uint64_t count = parse_count(parts[2]).value_or(0);
    if (!first || !last || *first == *last || *first * *last > 0 || count < 2) continue;
    return fmt::format("{}..{}:{}", trimmed(parts[0]), trimmed(parts[1]),
                       number_text(std::abs(*last - *first) / static_cast<double>(count - 1)));
  }
  return std::nullopt;
}

std::optional<std::string> mistaken_comma(std::string_view list) {
  if (list.find(';') != std::string_view::npos) return std::nullopt;
  const std::vector<std::string> items = split(list, ',');
  const auto is_padded = [](const std::string& item) {
    return item.size() > 1 && item[0] == '0' && is_digit(item[1]);
  };
  if (is_padded(items[0])) return std::nullopt;
  for (std::size_t i = 1; i < items.size(); ++i) {
    const std::string before = items[i - 1].substr(items[i - 1].find(':') + 1);
    const std::string digits = before.substr(before.starts_with('-') ? 1 : 0);
    if (!is_padded(items[i]) || digits.empty() || !std::ranges::all_of(digits, is_digit)) continue;
    const bool thousands = digits != "0" && items[i].size() == 3;
    return before + '.' + items[i] + (thousands ? " or " + before + items[i] : "");
  }
  return std::nullopt;
}

std::optional<double> parse_duration(std::string_view text) {
  const std::string typed = lower_case(trimmed(text));
  for (const auto& [suffix, seconds] :
       {std::pair{"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}, {"", 1}}) {
    if (!typed.ends_with(suffix)) continue;
    const std::optional<double> value = parse_number(typed.substr(0, typed.rfind(suffix)));
    return value && *value > 0 ? if_finite(*value * seconds) : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace eastsim::input
