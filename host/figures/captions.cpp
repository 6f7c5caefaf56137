#include "figures/captions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "figures/figure.hpp"
#include "figures/markup.hpp"

namespace eastsim::plot {
namespace {

std::vector<std::string> caption_parts(const std::string& caption) {
  std::vector<std::string> parts = split(caption, ',');
  for (std::string& part : parts) part = std::string(trimmed(part));
  return parts;
}

}  // namespace

std::string size_text(const std::vector<double>& sides, unsigned dimension,
                      const std::string& plural) {
  const auto one = [&](double side) {
    return (side < 1e6 ? number_text(side) : as_power(side, 3)) +
           (dimension > 1 ? fmt::format("^{}", dimension) : "");
  };
  const auto [least, most] = std::ranges::minmax(sides);
  return fmt::format("{}{} {}", one(least), least == most ? "" : " to " + one(most), plural);
}

std::string common_caption(const std::vector<std::string>& captions) {
  std::vector<std::string> common = caption_parts(captions.front());
  for (const std::string& caption : captions) {
    const std::vector<std::string> parts = caption_parts(caption);
    std::erase_if(common,
                  [&](const std::string& part) { return std::ranges::count(parts, part) == 0; });
  }
  return fmt::format("{}", fmt::join(common, ", "));
}

std::vector<std::string> caption_lines(const std::string& caption, double width) {
  std::vector<std::string> lines;
  if (caption.empty()) return lines;
  for (const std::string& part : caption_parts(caption)) {
    if (!lines.empty()) lines.back() += ',';
    if (lines.empty() || text_width(lines.back() + ' ' + part) > width - 0.1) {
      lines.push_back(part);
    } else {
      lines.back() += ' ' + part;
    }
  }
  return lines;
}

double text_width(const std::string& markup) {
  constexpr double kMeanLetterInches = 0.058;
  double letters = 0;
  for (const TextSpan& span : spans_of(markup)) {
    const auto count =
        std::ranges::count_if(span.text, [](char byte) { return (byte & 0xC0) != 0x80; });
    letters += static_cast<double>(count) * (span.height == Height::normal ? 1 : 0.8);
  }
  return letters * kMeanLetterInches;
}

}  // namespace eastsim::plot
