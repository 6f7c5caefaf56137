#include "zone_tables/type_tables.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>

#include "zone_tables/alias.hpp"
#include "zone_tables/evolution.hpp"

namespace eastsim::zones {
namespace {

using Rows = std::vector<std::vector<double>>;

/// Whatever is less likely than this is left out.
constexpr double kNegligible = 0x1p-52;

/// With these weights on a function's values, a quintic B-spline passes through them. They are
/// 1 / (1 + D / 4 + D^2 / 120) to fourth order in the second difference D.
constexpr int kReach = 4;
constexpr std::array<double, 2 * kReach + 1> kSplineFilter = [] {
  std::array<double, kReach + 1> series{1, -0.25};
  for (int n = 2; n <= kReach; ++n) series[n] = -series[n - 1] / 4 - series[n - 2] / 120;
  std::array<double, 2 * kReach + 1> filter{};
  for (int n = kReach; n >= 0; --n) {
    const auto before = filter;
    for (int i = 0; i <= 2 * kReach; ++i) {
      filter[i] =
          (i > 0 ? before[i - 1] : 0) - 2 * before[i] + (i < 2 * kReach ? before[i + 1] : 0);
    }
    filter[kReach] += series[n];
  }
  return filter;
}();

double sum_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

/// The spline's coefficients, for all rows but kReach at each end. They fall below zero only in
/// negligible tails.
Rows spline_through(const Rows& values) {
  Rows rows(values.size() + 1 - kSplineFilter.size(), std::vector<double>(values[0].size()));
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t k = 0; k < kSplineFilter.size(); ++k) {
      for (std::size_t i = 0; i < rows[row].size(); ++i) {
        rows[row][i] += kSplineFilter[k] * values[row + k][i];
      }
    }
    for (double& coefficient : rows[row]) coefficient = std::max(coefficient, 0.0);
  }
  return rows;
}

/// The density of exits in ln t is a spline, and so a mixture of its rows.
void tabulate_exits(const ZoneChain& chain, const Evolution& evolution, TypeTables& tables) {
  Rows flows = evolution.chances;
  for (std::size_t row = 0; row < flows.size(); ++row) {
    const double time = time_of_row(evolution.first_row + static_cast<int>(row));
    for (double& flow : flows[row]) flow *= time;
  }
  const Rows spline = spline_through(flows);
  std::vector<double> row_weights;
  for (std::size_t row = 0; row < spline.size(); ++row) {
    std::vector<double> weights(chain.exits.size());
    for (const ZoneChain::Flip& leak : chain.leaks) {
      weights[leak.to] += spline[row][leak.from] * leak.rate;
    }
    const double total = sum_of(weights);
    if (total < kNegligible) continue;
    row_weights.push_back(total);
    tables.row_times.push_back(time_of_row(evolution.first_row + kReach + static_cast<int>(row)));
    append_alias(std::move(weights), tables.exit_cells);
  }
  append_alias(std::move(row_weights), tables.row_cells);
  tables.exits = chain.exits;
}

void tabulate_ages(const ZoneChain& chain, Evolution evolution, TypeTables& tables) {
  evolution.chances.pop_back();
  const auto normalise = [](Rows& rows) {
    for (std::vector<double>& chances : rows) {
      const double scale = 1 / sum_of(chances);
      for (double& chance : chances) chance *= scale;
    }
  };
  normalise(evolution.chances);
  Rows spline = spline_through(evolution.chances);
  normalise(spline);
  double restless = 0x1p-40;
  for (const std::vector<double>& chances : spline) restless = std::max(restless, 1 - chances[0]);
  tables.calm -= static_cast<std::uint64_t>(std::min(restless, 1 - 0x1p-53) * 0x1p64);
  for (std::vector<double>& chances : spline) {
    while (chances.size() > 1 && chances.back() < kNegligible) chances.pop_back();
    chances[0] = std::max(0.0, restless - sum_of(std::span(chances).subspan(1)));
    append_alias(std::move(chances), tables.age_cells);
    tables.age_offsets.push_back(static_cast<std::uint32_t>(tables.age_cells.size()));
  }
  tables.states = chain.states;
  tables.first_age_row = evolution.first_row + kReach;
}

}  // namespace

TypeTables tabulate(const ZoneChain& chain, const WorkCallback& on_work) {
  TypeTables tables{chain.width};
  if (chain.leaks.empty()) {
    tables.row_cells = {0};
    tables.row_times = {std::numeric_limits<double>::infinity()};
    return tables;
  }
  Evolution evolution = evolve(chain, on_work);
  tabulate_exits(chain, evolution, tables);
  if (chain.states.size() > 1) tabulate_ages(chain, std::move(evolution), tables);
  tables.exit_cells.shrink_to_fit();
  tables.age_cells.shrink_to_fit();
  return tables;
}

}  // namespace eastsim::zones
