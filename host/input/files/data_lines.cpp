#include "input/files/data_lines.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "input/numbers.hpp"

namespace eastsim::input {
namespace {

/// Whether this is an error such as #N/A, #REF! or #DIV/0!, in any language. It would otherwise
/// pass for a comment, and hide its row.
bool is_spreadsheet_error(std::string_view from_hash) {
  const std::string_view cell = from_hash.substr(0, from_hash.find_first_of(" \t,;|\""));
  const bool shouts = std::ranges::none_of(cell, [](char c) { return c >= 'a' && c <= 'z'; });
  return cell.size() > 2 && shouts &&
         (cell.ends_with('!') || cell.ends_with('?') || (cell[1] == 'N' && cell.size() <= 4));
}

/// Whether this line opens or closes a block of code in Markdown.
bool is_fence(std::string_view line) {
  return trimmed(line).starts_with("```") || trimmed(line).starts_with("~~~");
}

bool starts_with_heading(std::string_view rest) {
  const std::string line = lower_case(trimmed(rest.substr(0, rest.find('\n'))));
  return line.find_first_of("0123456789") == std::string::npos &&
         line.find_first_of("abcdefghijklmnopqrstuvwxyz") != std::string::npos &&
         line.find("true") == std::string::npos && line.find("false") == std::string::npos;
}

std::string without_python_names(std::string_view line) {
  constexpr std::string_view kName = "abcdefghijklmnopqrstuvwxyz0123456789._";
  std::string text;
  while (!line.empty()) {
    std::size_t skipped = 0;
    if (line.starts_with("np.True_") || line.starts_with("np.False_")) {
      text += line[3] == 'T' ? '1' : '0';
      skipped = line.find('_') + 1;
    } else if (line.starts_with("np.") || line.starts_with("array(") ||
               line.starts_with("tensor(")) {
      skipped = std::min(line.find_first_not_of(kName), line.size());
    } else if (line.starts_with(", dtype=") || line.starts_with("dtype=")) {
      skipped = std::min(line.find(')'), line.size());
    } else {
      text += line[skipped++];
    }
    line.remove_prefix(skipped);
  }
  return text;
}

}  // namespace

void for_each_line(const TextFile& file,
                   const std::function<void(std::size_t, std::string_view)>& visit) {
  std::string_view text = file.text;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (is_fence(line)) continue;
    const std::string_view content = line.substr(0, line.find('#'));
    if (is_spreadsheet_error(line.substr(content.size()))) {
      throw file.fault(number, "a cell holds a spreadsheet's error, in " + in_quotes(line));
    }
    if (content.find("...") != std::string_view::npos ||
        content.find("<<") != std::string_view::npos) {
      throw file.fault(number,
                       "values have been left out in printing; save the whole array instead");
    }
    // pandas writes a missing value in a single column as "", and ends a printed column with its
    // type.
    if (trimmed(content) == "\"\"" && !starts_with_heading(text))
      throw file.fault(number, "a value is missing");
    if (content.find("dtype: ") != std::string_view::npos) continue;
    if (content.find_first_not_of(" \t,;|\"") == std::string_view::npos) continue;
    if (content.find_first_of("py(") == std::string_view::npos) {
      visit(number, content);
    } else {
      visit(number, without_python_names(content));
    }
  }
}

std::optional<double> parse_decimal(std::string_view field) {
  std::string text(field.substr(0, field.find('`')));
  if (const std::size_t power = field.find("*^"); power != std::string_view::npos) {
    text = text.substr(0, power) + 'e' + std::string(field.substr(power + 2));
  }
  std::ranges::replace(text, ',', '.');
  const std::size_t bar = text.ends_with('%') ? text.size() - 1 : text.find('/');
  if (bar == std::string::npos) return parse_number(text);
  const std::optional<double> above = parse_number(text.substr(0, bar));
  const double below = text[bar] == '%' ? 100 : parse_number(text.substr(bar + 1)).value_or(0);
  return above && below >= 1 ? std::optional(*above / below) : std::nullopt;
}

bool is_missing_value(std::string_view field) {
  static constexpr std::array<std::string_view, 12> kWords{
      "nan",     "-nan",          "na",  "n/a",  "<na>",    "none", "null",
      "missing", "indeterminate", "inf", "-inf", "infinity"};
  return std::ranges::count(kWords, lower_case(field)) != 0;
}

}  // namespace eastsim::input
