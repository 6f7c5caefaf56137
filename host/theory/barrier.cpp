#include "theory/barrier.hpp"

#include <bit>

namespace eastsim::theory {
namespace {

/// Flips `site` from the up-spin at `base`, by way of a stepping stone that is then removed.
void flip(std::uint32_t base, std::uint32_t site, std::vector<std::string>& path) {
  if (site == base + 1) {
    path.push_back(path.back());
    path.back()[site] ^= '0' ^ '1';
    return;
  }
  const std::uint32_t stone = (base + site + 1) / 2;
  flip(base, stone, path);
  flip(stone, site, path);
  flip(base, stone, path);
}

}  // namespace

unsigned barrier_height(std::uint64_t distance) {
  return static_cast<unsigned>(std::bit_width(distance - 1)) + 1;
}

std::uint64_t furthest_reach(unsigned height, unsigned spins) {
  return (std::uint64_t{1} << height) - (std::uint64_t{1} << (height - spins));
}

std::vector<std::string> lowest_path(std::uint32_t distance) {
  std::vector<std::string> path{"1" + std::string(distance - 1, '0') + "1"};
  flip(0, distance, path);
  return path;
}

}  // namespace eastsim::theory
