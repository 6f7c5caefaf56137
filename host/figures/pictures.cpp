#include "figures/pictures.hpp"

#include <algorithm>

namespace eastsim::plot {

Curve boxes(Mark mark, std::string colour, std::string title) {
  return {{}, mark, std::move(colour), std::move(title)};
}

void add_boxes(Panel& panel, const std::vector<Curve>& curves) {
  std::ranges::copy_if(curves, std::back_inserter(panel.curves),
                       [](const Curve& curve) { return !curve.data.empty(); });
}

}  // namespace eastsim::plot
