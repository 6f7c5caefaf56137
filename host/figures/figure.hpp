// A figure as plain data, which any renderer can draw. Its texts use the markup of markup.hpp.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "base/text.hpp"
#include "eastsim/table.hpp"

namespace eastsim::plot {

struct Datum {
  double x, y;
  double error = 0;  ///< of y; for a box, its baseline
  double width = 0;  ///< of a box
};

enum class Mark { points, open_points, line, dashes, dots, bold_line, box, filled_box, band };

struct Curve {
  std::vector<Datum> data;
  Mark mark = Mark::points;
  std::string colour = "#000000";
  std::string title = {};
  int symbol = 0;
};

struct Tick {
  double place;
  std::string text;
};

struct Axis {
  std::string label;
  bool logarithmic = false;
  double low = kNone;
  double high = kNone;
  std::vector<Tick> ticks = {};  ///< names, in place of numbers
  bool is_shared = false;        ///< the panel below shows its numbers
  double headroom = 0;           ///< as a share of the data's range, left above them for a key

  /// Hints for a renderer that would crowd the axis with numbers. `step` is the distance between
  /// two numbers, or their ratio on a logarithmic axis. `numbers` lists them instead.
  double step = 0;
  std::vector<double> numbers = {};

  [[nodiscard]] bool holds(double value) const { return !(value < low || value > high); }
};

/// Centred on its place.
struct Label {
  double x, y;
  std::string text;
};

/// Where the key stands. The first three places after `none` are outside the panel.
enum class KeyPlace { none, beside, above, below, top_left, bottom_left, bottom_right, at_corner };

/// Which lines frame a panel.
enum class Frame { box, x_axis, none };

struct Panel {
  Axis x, y;
  std::vector<Curve> curves = {};
  KeyPlace key = KeyPlace::beside;
  /// Left, right, bottom and top, as shares of the figure. A lone panel can leave it open.
  std::optional<std::array<double, 4>> place = {};
  bool inset = false;
  std::optional<Axis> colour_bar = {};  ///< explains the colours of shade()
  std::string title = {};
  std::vector<Label> labels = {};
  Frame frame = Frame::box;
  bool is_square = false;  ///< a picture, beside the figure's other panels
  /// For KeyPlace::at_corner, the top right corner of the key, as shares of the panel.
  std::array<double, 2> key_corner = {};

  /// A line in the key that explains a mark.
  void explain(Mark mark, std::string meaning);
};

struct Figure {
  std::string name;
  std::vector<Panel> panels;
  double width = 6;  ///< inches
  double height = 3.8;
};

using Figures = std::vector<Figure>;

/// Without what cannot be drawn, and with both ends of every axis. It may have no panel left.
Figure with_axis_limits(Figure figure);

/// Okabe and Ito's colours, or viridis for more than they have. Both are colour-blind safe.
std::string colour(std::size_t index, std::size_t count);

/// Viridis, for a share from 0 to 1 of a colour bar.
std::string shade(double share);

/// The exponent of a value as a power of ten; zero for 0.
int decade_of(double value);
/// Such as 2×10^{5} or 10^{5}, with at most so many digits in front.
std::string as_power(double value, int digits);

/// The error is the column named after `y`, if there is one.
std::vector<Datum> data_of(const Table& table, const std::string& x, const std::string& y);

/// The rows that share a value of one column, and how to draw them.
struct Group {
  double value;
  Table table;
  std::string colour;
  std::string title;  ///< empty for some, where the key would be too long
  int symbol;

  [[nodiscard]] Curve curve(const std::string& x, const std::string& y, Mark mark) const {
    return {data_of(table, x, y), mark, colour, {}, symbol};
  }
  [[nodiscard]] Curve titled(const std::string& x, const std::string& y, Mark mark) const {
    return {data_of(table, x, y), mark, colour, title, symbol};
  }
};

/// Whether an even selection of `most` out of `count`, which includes the last, has this one.
bool is_selected(std::size_t index, std::size_t count, std::size_t most);

/// In the order of the table. With `most`, that selection.
std::vector<Group> groups(const Table& table, const std::string& column, const std::string& symbol,
                          std::size_t most = 1000);

}  // namespace eastsim::plot
