#include "figures/script.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "figures/ticks.hpp"

namespace eastsim::plot {
namespace {

constexpr double kDotsPerInch = 160;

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

std::string key_place(const Panel& panel) {
  switch (panel.key) {
    case KeyPlace::beside:
      return "outside right top";
    case KeyPlace::above:
      return "above right";
    case KeyPlace::below:
      return "at screen 0.52, character 0.3 center bottom vertical maxrows 1";
    case KeyPlace::top_left:
      return "top left";
    case KeyPlace::bottom_left:
      return "bottom left";
    case KeyPlace::bottom_right:
      return "bottom right";
    default:
      return fmt::format("at graph {}, {}", panel.key_corner[0], panel.key_corner[1]);
  }
}

std::string hint_commands(char name, const Axis& axis) {
  if (!axis.numbers.empty())
    return fmt::format("  set {}tics ({})\n", name, fmt::join(axis.numbers, ", "));
  if (axis.step == 0) return {};
  if (!axis.logarithmic) return fmt::format("  set {}tics {}\n", name, axis.step);
  return fmt::format("  set {0}tics 1e{1}; set format {0} '10^{{%L}}'; unset m{0}tics\n", name,
                     decade_of(axis.step));
}

std::string listed(const std::vector<Tick>& ticks) {
  std::string text;
  for (const Tick& tick : ticks)
    text += fmt::format("{}'{}' {}", text.empty() ? "" : ", ", enhanced(tick.text), tick.place);
  return text;
}

std::string axis_commands(char name, const Axis& axis) {
  std::string text = fmt::format("  set {0}label '{1}'\n  set {0}range [{2:.9g}:{3:.9g}]\n", name,
                                 enhanced(axis.label), axis.low, axis.high);
  if (const double step = step_of_long_numbers(axis); name == 'x' && step > 0)
    text += fmt::format("  set xtics {}\n", step);
  if (!axis.logarithmic) return text;
  text += fmt::format("  set logscale {}\n", name);
  if (const std::vector<Tick> numbers = log_axis_numbers(axis); !numbers.empty())
    return axis.is_shared ? text : text + fmt::format("  set {}tics ({})\n", name, listed(numbers));
  const double decades = std::log10(axis.high / axis.low);
  if (decades > 3.5 || needs_powers(axis))
    text += fmt::format("  set format {} '10^{{%L}}'\n", name);
  if (decades <= 9) return text;
  return text +
         fmt::format("  set {0}tics 1e{1}\n  set m{0}tics 1\n", name, std::ceil(decades / 9));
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
  explicit Writer(const std::string& name) : name_(name) {}

  void add(const Panel& panel) {
    std::string& text = script.commands;
    text += "\n  reset\n  set errorbars 0.5\n  set border linewidth 0.8\n  set clip two\n";
    // gnuplot blanks a disc behind each error bar's point, and in a PDF a size of 0 means 1.
    text += "  set pointintervalbox 0.001\n";
    text += axis_commands('x', panel.x) + axis_commands('y', panel.y);
    text +=
        panel.key == KeyPlace::none
            ? "  unset key\n"
            : fmt::format("  set key {} Left reverse samplen 2 spacing 1.15\n", key_place(panel));
    if (panel.place) {
      text +=
          fmt::format("  set margins screen {}, screen {}, screen {}, screen {}\n",
                      (*panel.place)[0], (*panel.place)[1], (*panel.place)[2], (*panel.place)[3]);
    }
    if (panel.inset) {
      text +=
          "  set tics font ',8' scale 0.6\n  set xtics offset 0, 0.3\n  set ytics offset 0.5, 0\n"
          "  set xlabel font ',9' offset 0, 1\n  set ylabel font ',9' offset 2, 0\n";
    }
    if (panel.colour_bar) text += colour_bar_commands(*panel.colour_bar);
    text += tick_commands('x', panel.x) + tick_commands('y', panel.y);
    if (panel.frame == Frame::x_axis) text += "  set xtics out nomirror\n  set border 1\n";
    if (panel.frame == Frame::none) text += "  unset border\n";
    if (!panel.title.empty())
      text += fmt::format("  set title '{}' offset 0, -0.6\n", enhanced(panel.title));
    for (const Label& label : panel.labels)
      text += fmt::format("  set label '{}' at {:.6g}, {:.6g} center front\n", enhanced(label.text),
                          label.x, label.y);
    if (panel.key == KeyPlace::below) text += "  set bmargin 5.2\n";
    if (panel.is_square) text += "  set tics out nomirror\n";
    text += hint_commands('x', panel.x) + hint_commands('y', panel.y);
    for (const Curve& curve : panel.curves) {
      text += &curve == panel.curves.data() ? "  plot " : ", \\\n       ";
      text += fmt::format("{} with {} linecolor rgb '{}' title '{}'", source_of(curve),
                          style_of(curve), curve.colour, enhanced(curve.title));
    }
    // gnuplot draws a colour bar only for a curve that uses it.
    if (panel.colour_bar) text += ", \\\n       NaN with lines linecolor palette frac 0 notitle";
    text += '\n';
  }

  Script script;

 private:
  std::string source_of(const Curve& curve) {
    if (curve.data.empty()) return "keyentry";
    script.data += fmt::format("# index {}: x, y, error or baseline, width\n", blocks_);
    for (const Datum& d : curve.data) {
      script.data += fmt::format("{:.8g} {:.8g} {:.6g} {:.6g}\n", d.x, d.y,
                                 std::isfinite(d.error) ? d.error : 0, d.width);
    }
    script.data += "\n\n";
    return fmt::format("'{}.dat' index {} using {}", name_, blocks_++, columns_of(curve.mark));
  }

  const std::string& name_;
  int blocks_ = 0;
};

}  // namespace

std::optional<Script> script_of(const Figure& figure) {
  Writer writer(figure.name);
  const Figure drawn = with_axis_limits(figure);
  for (const Panel& panel : drawn.panels) writer.add(panel);
  if (writer.script.data.empty()) return std::nullopt;
  writer.script.commands = fmt::format(
      "set encoding utf8\n"
      "do for [format in 'png pdf'] {{\n"
      "  if (format eq 'png') {{\n"
      "    set terminal pngcairo size {1:.0f}, {2:.0f} font 'sans,10' fontscale 1.6 linewidth 1.6 "
      "dashlength 1.6\n"
      "    size = 2.2\n"
      "  }} else {{\n"
      "    set terminal pdfcairo size {3}in, {4}in font 'sans,10' fontscale 0.72 linewidth 1.3\n"
      "    size = 0.9\n"
      "  }}\n"
      "  set output '{0}.' . format\n"
      "  set multiplot\n"
      "{5}"
      "  unset multiplot\n"
      "  unset output\n"
      "}}\n",
      figure.name, figure.width * kDotsPerInch, figure.height * kDotsPerInch, figure.width,
      figure.height, writer.script.commands);
  return writer.script;
}

}  // namespace eastsim::plot
