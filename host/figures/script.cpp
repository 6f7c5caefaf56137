#include "figures/script.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "figures/layout.hpp"
#include "figures/ticks.hpp"

namespace eastsim::plot {
namespace {

constexpr double kDotsPerInch = 300;
constexpr double kAnimationDotsPerInch = 180;

/// A text in gnuplot's enhanced syntax, which writes subscripts and superscripts as the markup
/// does.
std::string enhanced(std::string_view markup) {
  std::string text;
  bool is_italic = false;
  for (const char letter : markup) {
    if (letter == '*') {
      text += std::exchange(is_italic, !is_italic) ? "}" : "{/:Italic ";
    } else {
      text += letter;
    }
  }
  return text;
}

std::string key_place(const Panel& panel, const FigureLayout& layout) {
  switch (panel.key) {
    case KeyPlace::below:
      return fmt::format("at screen 0.5, screen {:.4f} center top vertical maxrows {}",
                         layout.bottom - 0.03 / layout.height, layout.key_rows);

    case KeyPlace::bottom_left:
      return "bottom left";
    default:
      return "bottom right";
  }
}

std::string hint_commands(char name, const Axis& axis) {
  if (!axis.numbers.empty())
    return fmt::format("  set {}tics ({})\n", name, fmt::join(axis.numbers, ", "));
  return axis.step == 0 || axis.logarithmic ? ""
                                            : fmt::format("  set {}tics {}\n", name, axis.step);
}

std::string listed(const std::vector<Tick>& ticks) {
  std::string text;
  for (const Tick& tick : ticks)
    text += fmt::format("{}'{}' {}", text.empty() ? "" : ", ", enhanced(tick.text), tick.place);
  return text;
}

std::string places_of(const std::vector<Tick>& ticks) {
  std::string text;
  for (const Tick& tick : ticks) text += fmt::format("{}{}", text.empty() ? "" : ", ", tick.place);
  return text;
}

std::string axis_commands(char name, const Axis& axis) {
  std::string text = fmt::format("  set {0}label '{1}'\n  set {0}range [{2:.9g}:{3:.9g}]\n", name,
                                 enhanced(axis.label), axis.low, axis.high);
  if (const double step = step_of_numbers(axis); name == 'x' && step > 0)
    text += fmt::format("  set xtics {}\n", step);
  if (!axis.logarithmic) return text;
  text += fmt::format("  set logscale {}\n", name);
  if (const std::vector<Tick> numbers = log_axis_numbers(axis); !numbers.empty())
    return axis.is_shared ? text + fmt::format("  set {}tics ({})\n", name, places_of(numbers))
                          : text + fmt::format("  set {}tics ({})\n", name, listed(numbers));
  const double decades = std::log10(axis.high / axis.low);
  if (decades > 3.5 || needs_powers(axis))
    text += fmt::format("  set format {} '10^{{%L}}'\n", name);
  return text;
}

std::string tick_commands(char name, const Axis& axis) {
  if (axis.is_shared) return fmt::format("  set format {} ''\n", name);
  if (axis.ticks.empty()) return {};
  return fmt::format("  set {}tics scale 0 ({})\n", name, listed(axis.ticks));
}

std::string colour_bar_commands(const Axis& axis) {
  std::string stops;
  for (int i = 0; i <= 18; ++i)
    stops += fmt::format("{}{} '{}'", i == 0 ? "" : ", ", i, shade(i / 18.0));
  const std::vector<Tick> numbers = log_axis_numbers(axis);
  const std::string tics = !numbers.empty()   ? fmt::format("  set cbtics ({})\n", listed(numbers))
                           : axis.logarithmic ? "  set format cb '10^{%L}'\n"
                                              : "";
  return fmt::format(
      "  set palette defined ({})\n  set cblabel '{}'{}\n  set cbrange "
      "[{:.9g}:{:.9g}]\n{}{}",
      stops, enhanced(axis.label), axis.label == "ε" || axis.label == "*T*" ? " norotate" : "",
      axis.low, axis.high, axis.logarithmic ? "  set logscale cb\n" : "", tics);
}

std::string ink_commands() {
  return fmt::format("  set palette defined (0 '{}', 1 '{}', 2 '{}')\n  set cbrange [0:2]\n",
                     kInkColours[0], kInkColours[1], kInkColours[2]);
}

std::string style_of(const Curve& curve) {
  static constexpr std::array kFilled{7, 5, 13, 9, 11, 15};
  const int filled = kFilled[static_cast<std::size_t>(curve.symbol) % kFilled.size()];
  switch (curve.mark) {
    case Mark::points:
      return fmt::format("yerrorbars pointtype {} pointsize 0.55 * size", filled);
    case Mark::open_points:
      return fmt::format("yerrorbars pointtype {} pointsize 0.85 * size", filled - 1);
    case Mark::line:
      return "lines linewidth 1.2";
    case Mark::dashes:
      return "lines linewidth 1.2 dashtype (8, 6)";
    case Mark::dots:
      return "lines linewidth 1.2 dashtype (2, 4)";
    case Mark::bold_line:
      return "lines linewidth 2.6";
    case Mark::band:
      return "filledcurves fillstyle transparent solid 0.25 noborder";
    case Mark::box:
      return "boxxyerror fillstyle solid 0.25 border linewidth 0.5";
    case Mark::filled_box:
      return "boxxyerror fillstyle solid 1 border linewidth 0.5";
  }
  return {};
}

const char* columns_of(Mark mark) {
  if (mark == Mark::points || mark == Mark::open_points) return "1:2:3";
  // The lower edge stays positive where the curve is, for a logarithmic axis.
  if (mark == Mark::band) return "1:($2 > 0 && $3 > 0.9 * $2 ? 0.1 * $2 : $2 - $3):($2 + $3)";
  return mark == Mark::box || mark == Mark::filled_box ? "1:2:($1 - $4 / 2):($1 + $4 / 2):3:2"
                                                       : "1:2";
}

class Writer {
 public:
  explicit Writer(const Figure& figure) : figure_(figure), layout_(layout_of(figure)) {}

  [[nodiscard]] double height() const { return layout_.height; }

  void add(const Panel& panel) {
    const auto index = static_cast<std::size_t>(&panel - figure_.panels.data());
    std::string& text = script.commands;
    text += "\n  reset\n  set errorbars 0.5\n  set border linewidth 0.8\n  set clip two\n";
    text += "  set xlabel offset 0, 0.6\n  set ylabel offset 1, 0\n";
    // gnuplot blanks a disc behind each error bar's point, and in a PDF a size of 0 means 1.
    text += "  set pointintervalbox 0.001\n";
    text += axis_commands('x', panel.x) + axis_commands('y', panel.y);
    text += "  set tics scale 0.7, 0.35\n  set xtics offset 0, 0.2\n  set ytics offset 0.4, 0\n";
    const bool has_key =
        panel.key == KeyPlace::below ? layout_.key_panel == index : panel.key != KeyPlace::none;
    text += has_key ? fmt::format("  set key {} Left reverse samplen 1.5 spacing 1.1 font ',7'\n",
                                  key_place(panel, layout_))
                    : "  unset key\n";
    text += place_commands(panel) + (index == 0 ? caption_commands() : "");
    if (panel.inset) {
      text +=
          "  set tics font ',6' scale 0.4\n  set xtics offset 0, 0.4\n  set ytics offset 0.6, 0\n"
          "  set xlabel font ',7' offset 0, 1.2\n  set ylabel font ',7' offset 2.5, 0\n";
    }
    if (panel.colour_bar) text += colour_bar_commands(*panel.colour_bar);
    text += tick_commands('x', panel.x) + tick_commands('y', panel.y);
    if (panel.frame == Frame::x_axis) text += "  set xtics out nomirror\n  set border 1\n";
    if (panel.frame == Frame::none) text += "  unset border\n";
    for (const Label& label : panel.labels)
      text += fmt::format("  set label '{}' at {:.6g}, {:.6g} center front\n", enhanced(label.text),
                          label.x, label.y);
    if (panel.image) text += "  set tics out nomirror\n  unset colorbox\n" + ink_commands();
    text += hint_commands('x', panel.x) + hint_commands('y', panel.y);
    if (figure_.frames.empty()) return add_plot(panel, panel.image ? &*panel.image : nullptr);
    for (const AnimationFrame& frame : figure_.frames) {
      text += fmt::format("  set xlabel '{}'\n", enhanced(frame.label));
      add_plot(panel, &frame.image);
    }
  }

  Script script;

 private:
  [[nodiscard]] std::string place_commands(const Panel& panel) const {
    if (!panel.place)
      return fmt::format("  set origin 0, {:.4f}\n  set size 1, {:.4f}\n  set tmargin 0.5\n",
                         layout_.bottom, layout_.top - layout_.bottom);
    const auto [left, right, bottom, top] = *panel.place;
    return fmt::format("  set margins screen {:.4f}, screen {:.4f}, screen {:.4f}, screen {:.4f}\n",
                       left, right, std::lerp(layout_.bottom, layout_.top, bottom),
                       std::lerp(layout_.bottom, layout_.top, top));
  }

  [[nodiscard]] std::string caption_commands() const {
    std::string text;
    double from_top = 0.7 * kLineInches;
    for (const std::string& line : layout_.caption_lines) {
      text += fmt::format("  set label '{}' at screen 0.5, screen {:.4f} center font ',7'\n",
                          enhanced(line), 1 - from_top / layout_.height);
      from_top += kLineInches;
    }
    return text;
  }

  void add_plot(const Panel& panel, const Image* image) {
    std::vector<std::string> parts;
    if (image != nullptr) parts.push_back(source_of(*image, panel) + " with image notitle");
    for (const Curve& curve : panel.curves) {
      parts.push_back(fmt::format("{} with {} linecolor rgb '{}' title '{}'", source_of(curve),
                                  style_of(curve), curve.colour, enhanced(curve.title)));
    }
    // gnuplot draws a colour bar only for a curve that uses it.
    if (panel.colour_bar) parts.emplace_back("NaN with lines linecolor palette frac 0 notitle");
    script.commands += fmt::format("  plot {}\n", fmt::join(parts, ", \\\n       "));
  }

  /// An image is written as comments with a digit for each pixel, which gnuplot reads as bytes at
  /// their offset. The # and the end of each line become two more columns, outside the panel.
  std::string source_of(const Image& image, const Panel& panel) {
    script.data += kImageHeading;
    const std::size_t offset = script.data.size();
    for (std::size_t y = 0; y < image.height; ++y)
      script.data += '#' + image.pixels.substr(y * image.width, image.width) + '\n';
    const double dx = (panel.x.high - panel.x.low) / static_cast<double>(image.width);
    const double dy = (panel.y.high - panel.y.low) / static_cast<double>(image.height);
    return fmt::format(
        "'{}.dat' binary skip={} array=({}, {}) format='%uchar' dx={:.9g} dy={:.9g} "
        "origin=({:.9g}, {:.9g}) "
        "using ($1 - 48)",
        figure_.name, offset, image.width + 2, image.height, dx, dy, panel.x.low - dx / 2,
        panel.y.low + dy / 2);
  }

  std::string source_of(const Curve& curve) {
    if (curve.data.empty()) return "keyentry";
    script.data += fmt::format("# index {}: x, y, error or baseline, width\n", blocks_);
    for (const Datum& d : curve.data) {
      script.data += fmt::format("{:.8g} {:.8g} {:.6g} {:.6g}\n", d.x, d.y,
                                 std::isfinite(d.error) ? d.error : 0, d.width);
    }
    script.data += "\n\n";
    return fmt::format("'{}.dat' index {} using {}", figure_.name, blocks_++,
                       columns_of(curve.mark));
  }

  const Figure& figure_;
  FigureLayout layout_;
  int blocks_ = 0;
};

}  // namespace

std::optional<Script> script_of(const Figure& figure) {
  const Figure drawn = with_axis_limits(figure);
  Writer writer(drawn);
  for (const Panel& panel : drawn.panels) writer.add(panel);
  if (writer.script.data.empty()) return std::nullopt;
  std::string& commands = writer.script.commands;
  if (!figure.frames.empty()) {
    commands = fmt::format(
        "set encoding utf8\n"
        "set terminal gif animate delay 10 size {:.0f}, {:.0f} font 'sans,8' fontscale {:.2f}\n"
        "set output '{}.gif'\n{}unset output\n",
        figure.width * kAnimationDotsPerInch, writer.height() * kAnimationDotsPerInch,
        kAnimationDotsPerInch / 96, figure.name, commands);
    return writer.script;
  }
  // At these scales, a font of size 8 is 8 points high in print.
  commands = fmt::format(
      "set encoding utf8\n"
      "do for [format in 'png pdf'] {{\n"
      "  if (format eq 'png') {{\n"
      "    set terminal pngcairo size {1:.0f}, {2:.0f} font 'sans,8' fontscale 3.125 linewidth 2.6 "
      "dashlength 2\n"
      "    size = 3.2\n"
      "  }} else {{\n"
      "    set terminal pdfcairo size {3}in, {4:.2f}in font 'sans,8' fontscale 0.75 linewidth 1.1\n"
      "    size = 0.7\n"
      "  }}\n"
      "  set output '{0}.' . format\n"
      "  set multiplot\n"
      "{5}"
      "  unset multiplot\n"
      "  unset output\n"
      "}}\n",
      figure.name, figure.width * kDotsPerInch, writer.height() * kDotsPerInch, figure.width,
      writer.height(), commands);
  return writer.script;
}

}  // namespace eastsim::plot
