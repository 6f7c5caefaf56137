#include "experiments/equilibrium/pair_distances.hpp"

#include <cmath>

#include "engines/traits.hpp"

namespace eastsim {

std::vector<std::int64_t> pair_distances_up_to(double longest) {
  if (longest == 0) return {};
  const auto last = static_cast<std::int64_t>(longest);
  std::vector<std::int64_t> all;
  const bool is_dense = longest <= kLongestDensePair;
  for (std::int64_t r = 0; r < last; r += is_dense ? 1 : 1 + r / 16) all.push_back(r);
  all.push_back(last);
  return all;
}

// A broken line is a sum of triangles, and the transform of the triangle of half-width r is Fejer's
// kernel, sin^2(q r / 2) / sin^2(q / 2). Each weight is a second difference of that kernel.
std::vector<double> transform_weights(std::span<const std::int64_t> distances, double wave_number) {
  const auto sine = [wave_number](std::int64_t length) {
    const auto r = static_cast<double>(length);
    return wave_number == 0 ? r : std::sin(wave_number * r / 2) / std::sin(wave_number / 2);
  };
  std::vector<double> weights;
  double slope_before = 0;
  for (std::size_t i = 0; i < distances.size(); ++i) {
    const std::int64_t r = distances[i];
    const std::int64_t gap = i + 1 < distances.size() ? distances[i + 1] - r : 1;
    const double slope = sine(2 * r + gap) * sine(gap) / static_cast<double>(gap);
    weights.push_back(slope - slope_before);
    slope_before = slope;
  }
  return weights;
}

}  // namespace eastsim
