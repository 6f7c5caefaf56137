#include "engines/doubling/library/level.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace eastsim::doubling {
namespace {

using core::doubling::Masses;

std::uint64_t assign(Chances& chances, std::span<const Masses> masses,
                     std::uint64_t Masses::*which) {
  const auto records = static_cast<std::uint32_t>(masses.size());
  std::uint64_t all = 0;
  for (const Masses& one : masses) all += one.*which;
  chances.cumulative.resize(records);
  std::uint64_t so_far = 0;
  for (std::uint32_t i = 0; i < records; ++i)
    chances.cumulative[i] = core::doubling::cumulative_chance(so_far += masses[i].*which, all);

  // An entry of the guide is the number of records that end at or before its random number.
  chances.guide.assign(core::doubling::guide_size_for(records), 0);
  const std::uint32_t shift = core::doubling::guide_shift_for(records);
  for (const std::uint32_t end : chances.cumulative)
    ++chances.guide[(end + (1U << shift) - 1) >> shift];
  std::partial_sum(chances.guide.begin(), chances.guide.end(), chances.guide.begin());
  return all;
}

}  // namespace

core::doubling::Distribution Chances::view() const {
  return {cumulative.data(), guide.data(),
          core::doubling::guide_shift_for(static_cast<std::uint32_t>(cumulative.size()))};
}

Masses Level::assign_chances(std::span<const Masses> masses) {
  return {assign(plain, masses, &Masses::plain), assign(tilted, masses, &Masses::tilted)};
}

void check_level_size(std::uint64_t items) {
  if (items > UINT32_MAX)
    throw std::length_error("a level has too many steps; take fewer --records");
}

bool same_records(const Level& a, const Level& b) {
  const auto is_same = [&](const Record& in_a, const Record& in_b) {
    return in_a.front == in_b.front && in_a.boost == in_b.boost &&
           std::ranges::equal(a.spins_of(in_a), b.spins_of(in_b)) &&
           std::ranges::equal(a.steps_of(in_a), b.steps_of(in_b));
  };
  return Chances::members(a.plain) == Chances::members(b.plain) &&
         Chances::members(a.tilted) == Chances::members(b.tilted) &&
         std::ranges::equal(a.records, b.records, is_same);
}

}  // namespace eastsim::doubling
