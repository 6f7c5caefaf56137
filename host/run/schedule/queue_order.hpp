// The order in which a run takes its points.
#pragma once

#include <cstdint>
#include <vector>

namespace eastsim {

/// What a point still needs, in the seconds of one core.
struct PointWork {
  double replica;  ///< The work of one replica.
  double total;
};

/// Returns the indices of the points, in the order in which to start them.
///
/// Cheap points go first, so that a run which is stopped early has something to show. But long
/// replicas that start late leave cores idle at the end. So only as many points go first as can
/// lengthen the run by a tenth, and the rest follow with the longest replicas first.
std::vector<std::uint32_t> order_of_points(const std::vector<PointWork>& points, double workers,
                                           bool has_gpu);

}  // namespace eastsim
