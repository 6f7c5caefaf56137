#include "figures/markup.hpp"

namespace eastsim::plot {

std::vector<TextSpan> spans_of(std::string_view markup) {
  std::vector<TextSpan> spans;
  bool is_italic = false;
  bool is_in_braces = false;
  Height height = Height::normal;
  for (std::size_t i = 0; i < markup.size(); ++i) {
    const char byte = markup[i];
    const char next = i + 1 < markup.size() ? markup[i + 1] : ' ';
    if (byte == '*') {
      is_italic = !is_italic;
    } else if (byte == '_' || byte == '^') {
      height = byte == '_' ? Height::subscript : Height::superscript;
      is_in_braces = next == '{';
      if (is_in_braces) ++i;
    } else if (byte == '}' && is_in_braces) {
      is_in_braces = false;
      height = Height::normal;
    } else {
      if (spans.empty() || spans.back().is_italic != is_italic || spans.back().height != height)
        spans.push_back({{}, is_italic, height});
      spans.back().text += byte;
      if (!is_in_braces && !continues_character(next)) height = Height::normal;
    }
  }
  return spans;
}

}  // namespace eastsim::plot
