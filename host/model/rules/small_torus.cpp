#include "model/rules/small_torus.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "eastsim/error.hpp"
#include "model/rules/canonical_text.hpp"
#include "model/rules/truth_table.hpp"

namespace eastsim {

void check_rule_fits(const core::Rule& rule, const core::Lattice& lattice) {
  if (!rule.has_condition || !lattice.periodic) return;
  const auto is_same_site = [side = static_cast<int>(lattice.side)](const core::Offset& first,
                                                                    const core::Offset& second) {
    return std::ranges::equal(first, second, [side](int a, int b) { return (a - b) % side == 0; });
  };
  const core::Condition& condition = rule.condition;
  TruthTable possible = function_of(condition);
  for (std::uint32_t k = 0; k < condition.count; ++k) {
    const core::Offset& offset = condition.offsets.at(k);
    if (is_same_site(offset, {})) {
      throw BadInput(
          fmt::format("with --sites {}, the offset {} of the rule leads round the boundary and "
                      "back to the site itself; take a larger --sites",
                      lattice.side, offset_text(offset, lattice.dimension)));
    }
    for (std::uint32_t other = 0; other < k; ++other) {
      if (is_same_site(offset, condition.offsets.at(other)))
        possible &= ~(spin_is_up(k) ^ spin_is_up(other));
    }
  }
  if (possible.any()) return;
  throw BadInput(
      fmt::format("with --sites {}, some of the sites that the rule names are the same site, and "
                  "it is then never true; take a larger --sites",
                  lattice.side));
}

}  // namespace eastsim
