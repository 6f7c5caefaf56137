// Random regular graphs, which are the Bethe lattice of simulations.
#pragma once

#include <span>

#include "eastsim/core/base/random.hpp"

namespace eastsim {

inline constexpr std::uint32_t kGreatestRegularDegree = 64;
/// The limit on the number of sites times the degree. The table then takes 1 GB.
inline constexpr double kMostRegularEntries = 1 << 28;

/// Fills a table with the `degree` neighbours of each site in turn. The graph has no loop and no
/// double edge. The degree must be below the number of sites, and the table's size must be even.
void draw_regular_graph(core::Key key, std::uint64_t replica, std::uint32_t degree,
                        std::span<std::uint32_t> table);

}  // namespace eastsim
