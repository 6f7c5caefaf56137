// The tables of one type of zone, in host memory.
#pragma once

#include <vector>

#include "eastsim/core/zone_tables/tables.hpp"
#include "zone_tables/basin.hpp"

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

  /// locate(array) has to return the address at which an engine will find a copy of that array.
  template <class Locate>
  [[nodiscard]] core::ZoneType view(Locate locate) const {
    const auto count = [](const auto& array) { return static_cast<std::uint32_t>(array.size()); };
    return {locate(row_cells),
            locate(row_times),
            locate(exit_cells),
            locate(exits),
            count(row_cells),
            count(exits),
            width,
            count(age_offsets) - 1,
            calm,
            locate(age_cells),
            locate(age_offsets),
            locate(states),
            first_age_row};
  }
};

TypeTables tabulate(const ZoneChain& chain, const WorkCallback& on_work);

}  // namespace eastsim::zones
