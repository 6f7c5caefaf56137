#include "model/blocking.hpp"

#include <vector>

#include "eastsim/core/model/dependents.hpp"

namespace eastsim {
namespace {

/// The dependents of a site under a rule of the East and FA family. Each counts its contributors.
class AxisDependents {
 public:
  AxisDependents(const core::Lattice& lattice, const core::Rule& rule)
      : is_directed_(rule.is_directed()) {
    lattice.for_each_axis(
        [&](const core::AxisBlocks& blocks) { axes_.push_back(core::Axis::of(blocks)); });
  }

  template <class Visit>
  void for_each(std::uint32_t site, Visit visit) const {
    for (const core::Axis& axis : axes_) {
      visit(axis.ahead(site), 1U);
      if (!is_directed_) visit(axis.behind(site), 1U);
    }
  }

 private:
  std::vector<core::Axis> axes_;
  bool is_directed_;
};

/// Each site has a key, to which its up neighbours add, and allows(key) says whether it may flip.
template <class Dependents, class Allows>
Blocked left_by_bootstrap(const core::Lattice& lattice, const std::uint64_t* up,
                          Dependents dependents, Allows allows) {
  std::vector<std::uint16_t> keys(lattice.sites);
  std::vector<std::uint32_t> turned_up;
  const auto contribute = [&](std::uint32_t site, std::uint32_t part) {
    const std::uint32_t before = keys[site];
    keys[site] = static_cast<std::uint16_t>(before + part);
    if (allows(before + part) && !allows(before) && core::bit_at(up, site) == 0)
      turned_up.push_back(site);
  };
  // A site is turned up once, and then tells each dependent once.
  core::for_each_set(up, lattice.words(), [&](std::uint32_t up_spin) {
    for (turned_up.push_back(up_spin); !turned_up.empty();) {
      const std::uint32_t site = turned_up.back();
      turned_up.pop_back();
      dependents.for_each(site, contribute);
    }
  });
  Blocked blocked;
  for (std::uint32_t site = 0; site < lattice.sites; ++site) {
    if (!allows(keys[site])) ++(core::bit_at(up, site) != 0 ? blocked.up : blocked.down);
  }
  return blocked;
}

}  // namespace

Blocked blocked_in(const core::Lattice& lattice, const core::Rule& rule, const std::uint64_t* up,
                   const std::uint32_t* graph) {
  EASTSIM_EXPECT(rule.is_monotone());
  if (rule.is_soft()) return {};
  if (rule.has_condition) {
    core::TorusDependents dependents{};
    dependents.prepare(lattice, rule.condition);
    return left_by_bootstrap(lattice, up, dependents,
                             [&](std::uint32_t key) { return rule.condition.holds(key); });
  }
  const auto meets_threshold = [&](std::uint32_t key) { return key >= rule.threshold; };
  return lattice.is_graph()
             ? left_by_bootstrap(lattice, up, core::GraphNeighbours(lattice, graph),
                                 meets_threshold)
             : left_by_bootstrap(lattice, up, AxisDependents(lattice, rule), meets_threshold);
}

}  // namespace eastsim
