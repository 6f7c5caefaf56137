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

/// Where the key stands. A figure has one key below all its panels, which is that of the first
/// panel to ask for it. The other places are inside the panel.
enum class KeyPlace { none, below, bottom_left, bottom_right };

/// The colour of a pixel. Its value is a digit, as a data file has it.
enum class Ink : char { blank = '0', light = '1', dark = '2' };
inline constexpr std::array kInkColours{"#FFFFFF", "#9CCBEA", "#000000"};

/// Pixels that fill a panel, row by row from the bottom.
struct Image {
  Image(std::size_t its_width, std::size_t its_height)
      : width(its_width), height(its_height), pixels(width * height, '0') {}

  void set(std::size_t x, std::size_t y, Ink ink) {
    pixels[y * width + x] = static_cast<char>(ink);
  }

  std::size_t width, height;
  std::string pixels;
};

/// Which lines frame a panel.
enum class Frame { box, x_axis, none };

struct Panel {
  Axis x, y;
  std::vector<Curve> curves = {};
  KeyPlace key = KeyPlace::below;
  /// The left, right, bottom and top edges, as shares of the room for all panels. A single panel
  /// may leave them to the renderer.
  std::optional<std::array<double, 4>> place = {};
  bool inset = false;
  std::optional<Axis> colour_bar = {};  ///< The bar that explains the colours of shade().
  std::vector<Label> labels = {};
  Frame frame = Frame::box;
  /// Whether it is a square picture, in a row with the figure's other panels.
  bool is_square = false;

  /// A panel with an image has both ends of its axes given, and its curves are only for the key.
  std::optional<Image> image = {};

  /// Adds a line to the key that explains a mark.
  void explain(Mark mark, std::string meaning);
};

/// One picture of an animation, and the text below it.
struct AnimationFrame {
  std::string label;
  Image image;
};

/// The widths in inches of one column of a journal, and of its whole page.
inline constexpr double kColumnWidth = 3.4;
inline constexpr double kPageWidth = 7;

struct Figure {
  std::string name;
  std::vector<Panel> panels;
  double width = kColumnWidth;
  double height = 2.4;  ///< The height of the panels in inches. The caption and the key add to it.
  /// What it leaves out, each as words that follow its name, such as "shows 4 of the 57 times".
  std::vector<std::string> omissions = {};
  std::string caption = {};  ///< What it shows. It stands above the panels.
  /// If there are any, the figure is an animation of its one panel.
  std::vector<AnimationFrame> frames = {};

  /// Notes that only some of the values of a variable are drawn, if so, and says it in the caption.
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
