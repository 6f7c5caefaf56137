// The markup in the texts of a figure. All such texts come from this program, and none from a user.
//
//     *t*          italic
//     P_1, t_{w}   subscript: one character, or several in braces
//     T^2, 10^{5}  superscript, likewise
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace eastsim::plot {

enum class Height { normal, subscript, superscript };

/// A piece of a text that is set in one way.
struct TextSpan {
  std::string text;
  bool is_italic;
  Height height;

  friend bool operator==(const TextSpan&, const TextSpan&) = default;
};

/// Whether a byte of UTF-8 belongs to the character before it.
inline bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }

std::vector<TextSpan> spans_of(std::string_view markup);

}  // namespace eastsim::plot
