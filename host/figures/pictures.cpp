#include "figures/pictures.hpp"

#include <algorithm>
#include <cmath>

namespace eastsim::plot {

Curve boxes(Mark mark, std::string colour, std::string title) {
  return {{}, mark, std::move(colour), std::move(title)};
}

void add_boxes(Panel& panel, const std::vector<Curve>& curves) {
  std::ranges::copy_if(curves, std::back_inserter(panel.curves),
                       [](const Curve& curve) { return !curve.data.empty(); });
}

Curve ink_in_key(Ink ink, std::string meaning) {
  return boxes(Mark::filled_box, kInkColours.at(static_cast<char>(ink) - '0'), std::move(meaning));
}

Panel square_panel(Image image, std::string label) {
  const auto edge = static_cast<double>(image.width);
  Panel panel{{std::move(label), false, 0, edge}, {"", false, 0, edge}};
  panel.x.step = panel.y.step = std::floor(edge / 2);
  panel.is_square = true;
  panel.image = std::move(image);
  return panel;
}

Figure row_of_squares(std::vector<Panel> panels) {
  // These are the inches that the numbers and the label take beside each square.
  constexpr double kLeft = 0.35, kRight = 0.15, kBelow = 0.45, kAbove = 0.08;
  const double width = panels.size() > 2 ? kPageWidth : kColumnWidth;
  const double each = width / static_cast<double>(panels.size());
  const double height = each - kLeft - kRight + kBelow + kAbove;
  double left = 0;
  for (Panel& panel : panels) {
    panel.place = {(left + kLeft) / width, (left + each - kRight) / width, kBelow / height,
                   1 - kAbove / height};
    left += each;
  }
  return {{}, std::move(panels), width, height};
}

}  // namespace eastsim::plot
