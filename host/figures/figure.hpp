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
  double error = 0;  ///< The error of y. For a box, this is its baseline.
  double width = 0;  ///< The width of a box.
};

enum class Mark { points, open_points, line, dashes, dots, bold_line, box, filled_box, band };

struct Curve {
  std::vector<Datum> data;
  Mark mark = Mark::points;
  std::string colour = "#000000";
  std::string title = {};
  int symbol = 0;
  /// Whether it shows a value that the user asked for. It then stays in the key even if none of its
  /// data can be drawn.
  bool is_asked_for = false;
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
  std::vector<Tick> ticks = {};  ///< Names to show in place of numbers.
  bool is_shared = false;        ///< If true, only the panel below shows the axis's numbers.
  double headroom = 0;           ///< Room left above the data for a key, as a share of their range.

  /// Hints for a renderer that would crowd the axis with numbers. `step` is the distance between
  /// two numbers, or their ratio on a logarithmic axis. `numbers` lists them instead.
  double step = 0;
  std::vector<double> numbers = {};

  [[nodiscard]] bool holds(double value) const { return !(value < low || value > high); }
};

/// A text that is centred on a point of the panel.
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
  /// The left, right, bottom and top edges, as shares of the figure. A single panel may leave them
  /// to the renderer.
  std::optional<std::array<double, 4>> place = {};
  bool inset = false;
  std::optional<Axis> colour_bar = {};  ///< The bar that explains the colours of shade().
  std::string title = {};
  std::vector<Label> labels = {};
  Frame frame = Frame::box;
  /// Whether it is a square picture, in a row with the figure's other panels.
  bool is_square = false;
  /// For KeyPlace::at_corner, the top right corner of the key, as shares of the panel.
  std::array<double, 2> key_corner = {};

  /// Adds a line to the key that explains a mark.
  void explain(Mark mark, std::string meaning);
};

struct Figure {
  std::string name;
  std::vector<Panel> panels;
  double width = 6;  ///< The width and the height are in inches.
  double height = 3.8;
  /// What it leaves out, each as words that follow its name, such as "shows 4 of the 57 times".
  std::vector<std::string> omissions = {};
  std::string caption = {};  ///< The model, its dimension and its size. It stands above the panels.

  /// Notes that only some of the values of a variable are drawn, if so, and says it in the title.
  void note_selection(std::size_t drawn, std::size_t all, const std::string& plural);
};

inline constexpr const char* kZeroIsHidden =
    "leaves out the value 0, which a logarithmic axis cannot show";

using Figures = std::vector<Figure>;

/// Drops the data that cannot be drawn, notes that among the omissions, and gives every axis both
/// its ends. Panels with nothing to show are removed, so none may be left.
Figure with_axis_limits(Figure figure);

/// Colour number `index` out of `count`, from Okabe and Ito's set or, for more than that has, from
/// viridis. Both suit readers who are colour-blind.
std::string colour(std::size_t index, std::size_t count);

/// The viridis colour at a share from 0 to 1 along a colour bar.
std::string shade(double share);

/// The exponent of a value as a power of ten; zero for 0.
int decade_of(double value);
/// Writes a value as 2×10^{5} or 10^{5}, with at most this many digits in front.
std::string as_power(double value, int digits);

/// Writes a value to four digits, or as a power if it is very large or small.
std::string short_number(double value);

/// Takes two columns as data. The errors come from the column y_err, if there is one.
std::vector<Datum> data_of(const Table& table, const std::string& x, const std::string& y);

/// The rows that share a value of one column, and how to draw them.
struct Group {
  double value;
  Table table;
  std::string colour;
  std::string title;  ///< Some groups have no title, so that the key stays short.
  int symbol;

  [[nodiscard]] Curve curve(const std::string& x, const std::string& y, Mark mark) const {
    return {data_of(table, x, y), mark, colour, {}, symbol};
  }
  [[nodiscard]] Curve titled(const std::string& x, const std::string& y, Mark mark) const {
    return {data_of(table, x, y), mark, colour, title, symbol, true};
  }
};

/// Chooses `most` evenly spaced items out of `count`, including the last, and says whether the item
/// at `index` is one of them.
bool is_selected(std::size_t index, std::size_t count, std::size_t most);

/// The number of different values in a column.
std::size_t count_values(const Table& table, const std::string& column);

/// Splits a table by the values of a column, in the order in which they appear. If there are more
/// than `most`, it keeps those that is_selected() chooses. Values of eps are
/// titled by their temperature if the table has the column kGivenTemperature.
std::vector<Group> groups(const Table& table, const std::string& column, const std::string& symbol,
                          std::size_t most = 1000);

}  // namespace eastsim::plot
