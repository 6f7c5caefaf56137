// Builds the cells of Walker's alias method, from which core::draw_alias() draws.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace eastsim::zones {

/// Appends cells that draw an index in proportion to its weight, built by Vose's method. There may
/// be at most 65536 weights.
void append_alias(std::vector<double> weights, std::vector<std::uint64_t>& cells);

/// The probability with which the cells draw each index.
std::vector<double> alias_chances(std::span<const std::uint64_t> cells);

}  // namespace eastsim::zones
