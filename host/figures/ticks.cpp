#include "figures/ticks.hpp"

#include <cmath>

namespace eastsim::plot {
namespace {

/// The numbers of more decades than this would collide on an axis.
constexpr double kMostDecades = 7;

std::vector<double> in_each_decade(const Axis& axis, std::initializer_list<double> digits) {
  std::vector<double> places;
  for (auto decade = std::lround(std::log10(axis.low)) - 1; std::pow(10, decade) <= axis.high;
       ++decade) {
    for (const double digit : digits) {
      const double place = rounded(digit * std::pow(10, decade), 12);
      if (axis.holds(place)) places.push_back(place);
    }
  }
  return places;
}

/// The multiples of the largest round step that gives at least three ticks.
std::vector<double> evenly(const Axis& axis) {
  const double range = axis.high - axis.low;
  const double step = in_each_decade({"", true, range / 10, range / 3}, {1, 2, 5}).back();
  std::vector<double> places;
  for (auto k = std::llround(std::ceil(axis.low / step));
       step * static_cast<double>(k) <= axis.high; ++k)
    places.push_back(rounded(step * static_cast<double>(k), 12));
  return places;
}

/// Renderers try numbers beyond the ends of an axis, which can overflow, and gnuplot can take for
/// ever over a step of many decades.
std::vector<Tick> every_few_decades(const Axis& axis) {
  const double first = std::log10(axis.low);
  const double last = std::log10(axis.high);
  const double step =
      axis.step > 0
          ? decade_of(axis.step)
          : in_each_decade({"", true, std::max(1.0, (last - first) / kMostDecades), 100}, {1, 2, 5})
                .front();
  std::vector<Tick> ticks;
  for (auto k = std::lround(std::ceil(first / step)); step * static_cast<double>(k) <= last; ++k) {
    const double place = rounded(std::pow(10, step * static_cast<double>(k)), 1);
    ticks.push_back({place, as_power(place, 1)});
  }
  return ticks;
}

}  // namespace

bool needs_powers(const Axis& axis) { return axis.high > 2e4 || axis.low < 1e-3; }

std::vector<Tick> log_axis_numbers(const Axis& axis) {
  const double decades = std::log10(axis.high / axis.low);
  if (axis.logarithmic &&
      (axis.step > 0 || decades > kMostDecades || (axis.high > 1e100 && decades >= 2.5)))
    return every_few_decades(axis);
  if (!axis.logarithmic || !(decades > 0 && decades < 2.5)) return {};
  std::vector<double> places = needs_powers(axis) && decades > 1.5
                                   ? in_each_decade(axis, {1, 3})
                                   : in_each_decade(axis, {1, 2, 5});
  if (places.size() < 3) places = evenly(axis);
  std::vector<Tick> ticks;
  ticks.reserve(places.size());
  for (const double place : places)
    ticks.push_back({place, needs_powers(axis) ? as_power(place, 12) : number_text(place)});
  return ticks;
}

double step_of_numbers(const Axis& axis) {
  const double range = axis.high - axis.low;
  if (axis.logarithmic || !(range > 0)) return 0;
  const bool are_long = axis.high >= 1000 || range < 0.1;
  return in_each_decade({"", true, range / (are_long ? 4.5 : 6.5), range}, {1, 2, 5}).front();
}

}  // namespace eastsim::plot
