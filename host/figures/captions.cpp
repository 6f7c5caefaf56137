#include "figures/captions.hpp"

#include <fmt/format.h>

#include <algorithm>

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
    return (side < 1e5 || (side < 1e7 && rounded(side, 3) != side) ? number_text(side)
                                                                   : as_power(side, 3)) +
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

void begin_caption(Figure& figure, const std::string& text) {
  figure.caption.insert(0, text.empty() || figure.caption.empty() ? text : text + ", ");
}

}  // namespace eastsim::plot
