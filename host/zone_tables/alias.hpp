// The cells from which core::draw_alias() draws.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace eastsim::zones {

/// Appends the cells that draw in proportion to at most 65536 `weights`, by Vose's method.
void append_alias(std::vector<double> weights, std::vector<std::uint64_t>& cells);

/// With which each is drawn.
std::vector<double> alias_chances(std::span<const std::uint64_t> cells);

}  // namespace eastsim::zones
