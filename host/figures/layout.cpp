#include "figures/layout.hpp"

#include <algorithm>

#include "figures/markup.hpp"

namespace eastsim::plot {
namespace {

/// Roughly how many inches a text takes in a key or a caption.
double text_inches(const std::string& markup) {
  constexpr double kMeanLetterInches = 0.056;
  double letters = 0;
  for (const TextSpan& span : spans_of(markup)) {
    const auto count =
        std::ranges::count_if(span.text, [](char byte) { return !continues_character(byte); });
    letters += static_cast<double>(count) * (span.height == Height::normal ? 1 : 0.8);
  }
  return letters * kMeanLetterInches;
}

/// Lines are broken after commas.
std::vector<std::string> lines_of_caption(const std::string& caption, double width) {
  std::vector<std::string> lines;
  if (caption.empty()) return lines;
  for (const std::string& part : split(caption, ',')) {
    if (!lines.empty()) lines.back() += ',';
    if (lines.empty() || text_inches(lines.back() + part) > width - 0.15) {
      lines.emplace_back(trimmed(part));
    } else {
      lines.back() += part;
    }
  }
  return lines;
}

}  // namespace

FigureLayout layout_of(const Figure& figure) {
  constexpr double kSampleInches = 0.46;
  constexpr double kGapInches = 0.06;
  FigureLayout layout{lines_of_caption(figure.caption, figure.width), std::nullopt};
  for (std::size_t i = 0; i < figure.panels.size() && !layout.key_panel; ++i) {
    std::size_t entries = 0;
    double widest = 0;
    for (const Curve& curve : figure.panels[i].curves) {
      entries += curve.title.empty() ? 0 : 1;
      widest = std::max(widest, text_inches(curve.title));
    }
    if (figure.panels[i].key != KeyPlace::below || entries == 0) continue;
    const auto room =
        static_cast<std::size_t>(std::max(1.0, figure.width / (widest + kSampleInches)));
    layout.key_panel = i;
    layout.key_rows = (entries + room - 1) / room;
    layout.key_columns = (entries + layout.key_rows - 1) / layout.key_rows;
  }
  const auto inches_of = [](std::size_t lines) {
    return lines == 0 ? 0 : kGapInches + kLineInches * static_cast<double>(lines);
  };
  layout.height =
      figure.height + inches_of(layout.key_rows) + inches_of(layout.caption_lines.size());
  layout.bottom = inches_of(layout.key_rows) / layout.height;
  layout.top = layout.bottom + figure.height / layout.height;
  return layout;
}

}  // namespace eastsim::plot
