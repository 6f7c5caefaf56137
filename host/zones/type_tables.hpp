// The tables of one type of zone, in host memory.
#pragma once

#include <vector>

#include "eastsim/core/zones/tables.hpp"
#include "zones/basin.hpp"

namespace eastsim::zones {

/// The members are those of core::ZoneType.
struct TypeTables {
  std::uint32_t width = 0;
  std::vector<std::uint64_t> row_cells = {};
  std::vector<double> row_times = {};
  std::vector<std::uint64_t> exit_cells = {};
  std::vector<Configuration> exits = {};
  std::uint64_t calm = ~std::uint64_t{0};
  std::vector<std::uint64_t> age_cells = {};
  std::vector<std::uint32_t> age_offsets = {0};
  Basin states = {};
  int first_age_row = 0;

  /// place(array) says where an engine will find each array.
  template <class Place>
  [[nodiscard]] core::ZoneType view(Place place) const {
    const auto count = [](const auto& array) { return static_cast<std::uint32_t>(array.size()); };
    return {place(row_cells),
            place(row_times),
            place(exit_cells),
            place(exits),
            count(row_cells),
            count(exits),
            width,
            count(age_offsets) - 1,
            calm,
            place(age_cells),
            place(age_offsets),
            place(states),
            first_age_row};
  }
};

TypeTables tabulate(const ZoneChain& chain, const Tick& tick);

}  // namespace eastsim::zones
