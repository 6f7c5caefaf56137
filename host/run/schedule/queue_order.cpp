#include "run/schedule/queue_order.hpp"

#include <algorithm>
#include <numeric>

namespace eastsim {

std::vector<std::uint32_t> order_of_points(const std::vector<PointWork>& points, double workers,
                                           bool has_gpu) {
  constexpr double kMostDelay = 0.1;
  double all_work = 0;
  double longest = 0;
  for (const PointWork& point : points) {
    all_work += point.total;
    if (point.total > 0) longest = std::max(longest, point.replica);
  }
  const double allowed = kMostDelay * std::max(all_work / workers, longest);
  std::vector<std::uint32_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t index) { return points[index].total; });
  // No order leaves a core idle for longer than one replica takes. On a GPU that is far longer.
  if (!has_gpu && (workers == 1 || longest <= allowed)) return order;
  auto rest = order.begin();
  for (double early = 0;
       rest != order.end() && (early += points[*rest].total / workers) <= allowed;)
    ++rest;
  std::ranges::stable_sort(rest, order.end(), std::greater(),
                           [&](std::uint32_t index) { return points[index].replica; });
  return order;
}

}  // namespace eastsim
