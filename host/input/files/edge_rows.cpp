#include "input/files/edge_rows.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "input/files/data_lines.hpp"

namespace eastsim::input {
namespace {

constexpr auto kNowhere = std::string_view::npos;
constexpr std::string_view kArrowSigns = "-<>:";

bool consists_of(std::string_view text, std::string_view letters) {
  return !text.empty() && text.find_first_not_of(letters) == kNowhere;
}

/// Calls visit(letter, is_quoted) on all but the quotes. A single quote opens only at the start of
/// a field, so that it can be an apostrophe elsewhere.
template <class Visit>
void for_each_letter(std::string_view text, Visit visit) {
  char quote = 0;
  bool is_at_start = true;
  for (const char letter : text) {
    if (letter == quote) {
      quote = 0;
    } else if (quote == 0 && (letter == '"' || (letter == '\'' && is_at_start))) {
      quote = letter;
    } else {
      visit(letter, quote != 0);
    }
    is_at_start =
        letter == ' ' || letter == '\t' || letter == ',' || letter == ';' || letter == '|';
  }
}

char separator_in(std::string_view text) {
  constexpr std::string_view kByPriority = ";\t|, ";
  std::size_t best = kByPriority.size() - 1;
  for_each_letter(text, [&](char letter, bool is_quoted) {
    if (!is_quoted && (letter < '0' || letter > '9'))
      best = std::min(best, kByPriority.find(letter));
  });
  return kByPriority[best];
}

/// Reads 0-1, a--b or a->b as two fields. A single hyphen or colon may be part of a name.
void split_at_arrow(std::vector<std::string>& fields) {
  const std::string text = fields[0];
  const bool has_numbers = consists_of(text, "0123456789-<>:");
  const std::size_t start = has_numbers
                                ? text.find_first_of(kArrowSigns)
                                : std::min({text.find("--"), text.find("->"), text.find("<->")});
  const std::size_t end = text.find_first_not_of(kArrowSigns, start);
  if (start != 0 && end != kNowhere) fields = {text.substr(0, start), text.substr(end)};
}

void split_fields(std::string_view text, EdgeRow& row) {
  std::vector<std::string>& fields = row.fields;
  text = text.substr(0, text.find_last_not_of(" \t,;|") + 1);
  // A row of a Markdown table begins with a bar.
  if (trimmed(text).starts_with('|')) text = trimmed(text).substr(1);
  const char separator = row.separator = separator_in(text);
  fields.assign(1, {});
  for_each_letter(text, [&](char letter, bool is_quoted) {
    if (letter != separator || is_quoted) {
      fields.back() += letter;
    } else if (!fields.back().empty() ||
               (separator != ' ' && (separator != '\t' || fields.size() == 1))) {
      fields.emplace_back();
    }
  });
  for (std::string& field : fields) field = std::string(trimmed(field));
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  if (fields.size() > 2 && consists_of(fields[1], kArrowSigns)) fields.erase(fields.begin() + 1);
  if (fields.size() == 2 && fields[0].ends_with(':')) fields[0].pop_back();
  if (fields.size() == 1) split_at_arrow(fields);
}

/// Takes attributes such as {'weight': 2} off the end of a line, and returns the weight, if any.
std::string_view take_attributes(std::string_view& text) {
  const std::size_t brace = text.rfind('{');
  if (brace == kNowhere ||
      (text.find(':', brace) == kNowhere && text.find("{}", brace) == kNowhere))
    return {};
  const std::string_view attributes = text.substr(brace);
  text = text.substr(0, text.find_last_not_of(" \t,", brace == 0 ? 0 : brace - 1) + 1);
  const std::size_t colon = attributes.find(':', attributes.find("weight"));
  if (colon == kNowhere) return {};
  std::string_view value =
      attributes.substr(colon + 1, attributes.find_first_of(",})", colon) - colon - 1);
  return value.substr(std::min(value.find_first_not_of(" ("), value.size()));
}

/// Whether a line joins two sites whose names are coordinates, as in "(0, 0) (0, 1)".
bool joins_tuples(std::string_view text) {
  return text.starts_with('(') && text.ends_with(')') && std::ranges::count(text, '(') == 2 &&
         (text.find(") (") != kNowhere || text.find(")\t(") != kNowhere);
}

/// Calls visit(text) on each innermost list of a line, and on any text that is in none. Brackets
/// round a single value, which NumPy leaves when it prints a pair, do not make a list.
template <class Visit>
void for_each_bracketed(std::string_view line, Visit visit) {
  std::string group;
  const auto finish_group = [&] {
    const std::size_t start = group.find_first_not_of(" \t,;");
    if (start != kNowhere) visit(std::string_view(group).substr(start));
    group.clear();
  };
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (std::string_view("([{}])").find(line[i]) == kNowhere) {
      group += line[i];
      continue;
    }
    const std::size_t end =
        line[i] == '(' ? line.find_first_not_of("0123456789.", i + 1) : kNowhere;
    if (end != kNowhere && line[end] == ')') {
      group += line.substr(i + 1, end - i - 1);
      i = end;
    } else {
      finish_group();
    }
  }
  finish_group();
}

}  // namespace

void for_each_edge_row(const TextFile& file, const std::function<void(const EdgeRow&)>& visit) {
  EdgeRow row{};
  for_each_line(file, [&](std::size_t number, std::string_view line) {
    const std::string_view text = trimmed(line);
    if (text.starts_with('%') || text.starts_with("//") || consists_of(text, "-=|+: ")) return;
    row.line = number;
    const std::string_view weight = take_attributes(line);
    const auto finish_row = [&] {
      if (!weight.empty()) row.fields.emplace_back(trimmed(weight));
      if (!row.fields.empty()) visit(row);
    };
    if (const std::string_view pair = trimmed(line); joins_tuples(pair)) {
      row.fields = {std::string(pair.substr(0, pair.find(')') + 1)),
                    std::string(pair.substr(pair.rfind('(')))};
      return finish_row();
    }
    if (text.find_first_of("([{}])") != 0) {
      split_fields(line, row);
      return finish_row();
    }
    for_each_bracketed(line, [&](std::string_view group) {
      split_fields(group, row);
      finish_row();
    });
  });
}

}  // namespace eastsim::input
