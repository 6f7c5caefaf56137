#include "input/files/fields.hpp"

#include "base/text.hpp"

namespace eastsim::input {

char separator_of(std::string_view line) {
  for (const char separator : {';', '\t', '|'}) {
    if (line.find(separator) != std::string_view::npos) return separator;
  }
  // In "1 0,5" the comma is a decimal one.
  const std::string_view text = trimmed(line);
  const std::size_t comma = text.find(',');
  const bool one_field_before = trimmed(text.substr(0, comma)).find(' ') == std::string_view::npos;
  return comma != std::string_view::npos && one_field_before ? ',' : ' ';
}

std::vector<std::string> fields_of(std::string_view line, char separator) {
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter == separator && !quoted) {
      fields.emplace_back();
    } else {
      fields.back() += letter;
    }
  }
  for (std::string& field : fields) field = lower_case(trimmed(field));
  if (separator == ' ') std::erase(fields, "");
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

}  // namespace eastsim::input
