#include "zone_tables/basin.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>

#include "eastsim/core/model/east_rule.hpp"
#include "eastsim/core/zone_tables/tables.hpp"

namespace eastsim::zones {

ZoneChain::ZoneChain(double eps, const Basin& basin, std::uint32_t sites, bool before_anchor)
    : width(sites) {
  const Configuration beyond = 1U << width;
  std::unordered_map<Configuration, std::uint32_t> state_places;
  for (const Configuration state : basin) {
    if (state >= beyond) continue;
    state_places[state] = static_cast<std::uint32_t>(states.size());
    states.push_back(state);
    weights.push_back(1);
    for (int up = 0; up < std::popcount(state); ++up) weights.back() *= eps;
  }
  std::unordered_map<Configuration, std::uint32_t> exit_places;
  for (std::uint32_t from = 0; from < states.size(); ++from) {
    const Configuration up = states[from] | (before_anchor ? beyond : 0);
    const auto mobile = core::classify(up, 0U, core::right_of(states[from]) | 1);
    for (Configuration rest = mobile.down | (eps > 0 ? mobile.up : 0); rest != 0;
         rest &= rest - 1) {
      const Configuration site = rest & (0 - rest);
      const double rate = (site & mobile.down) != 0 ? 1 : eps;
      const Configuration to =
          states[from] ^ (site == beyond && before_anchor ? core::kKill : site);
      if (const auto inside = state_places.find(to); inside != state_places.end()) {
        moves.push_back({from, inside->second, rate});
        continue;
      }
      const auto [exit, is_new] = exit_places.try_emplace(to, exits.size());
      if (is_new) exits.push_back(to);
      leaks.push_back({from, exit->second, rate});
    }
  }
}

// The chain is reversible, and so a network of resistors. Removing its nodes one by one only ever
// adds conductances, which keeps every digit however slow the exit.
std::vector<double> residence_times(const ZoneChain& chain) {
  const std::size_t size = chain.states.size();
  std::vector<double> triangle(size * (size + 1) / 2);
  const auto row = [&](std::size_t i) { return triangle.data() + i * (i + 1) / 2; };
  for (const ZoneChain::Flip& move : chain.moves) {
    if (move.to < move.from) row(move.from)[move.to] = chain.weights[move.from] * move.rate;
  }
  std::vector<double> to_ground(size);
  for (const ZoneChain::Flip& leak : chain.leaks) {
    to_ground[leak.from] += chain.weights[leak.from] * leak.rate;
  }
  for (std::size_t gone = size - 1; gone > 0; --gone) {
    double* links = row(gone);
    double total = to_ground[gone];
    for (std::size_t i = 0; i < gone; ++i) total += links[i];
    links[gone] = total;
    for (std::size_t i = 0; i < gone; ++i) {
      if (links[i] == 0) continue;
      const double share = links[i] / total;
      double* others = row(i);
      for (std::size_t j = 0; j < i; ++j) others[j] += share * links[j];
      to_ground[i] += share * to_ground[gone];
    }
  }
  std::vector<double> times(size);
  times[0] = 1 / to_ground[0];
  for (std::size_t i = 1; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) times[i] += row(i)[j] * times[j];
    times[i] /= row(i)[i];
  }
  for (std::size_t i = 0; i < size; ++i) times[i] *= chain.weights[i];
  return times;
}

Basin grow_basin(double eps, std::uint32_t states, std::uint32_t widest,
                 const WorkCallback& on_work) {
  Basin basin{0};
  while (eps > 0 && basin.size() < states) {
    const ZoneChain chain(eps, basin, widest, false);
    const std::vector<double> times = residence_times(chain);
    std::vector<std::pair<double, Configuration>> outside;
    outside.reserve(chain.exits.size());
    for (const Configuration exit : chain.exits) outside.emplace_back(0, exit);
    for (const ZoneChain::Flip& leak : chain.leaks) {
      outside[leak.to].first -= times[leak.from] * leak.rate;
    }
    std::erase_if(outside, [&](const auto& exit) { return exit.second >> widest != 0; });
    if (outside.empty()) break;
    std::ranges::sort(outside);
    outside.resize(std::min({outside.size(), 1 + basin.size() / 24, states - basin.size()}));
    for (const auto& exit : outside) basin.push_back(exit.second);
    on_work(0);
  }
  return basin;
}

std::uint32_t width_of(const Basin& basin) {
  return static_cast<std::uint32_t>(std::bit_width(std::ranges::max(basin)));
}

}  // namespace eastsim::zones
