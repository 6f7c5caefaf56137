// The tables of every type of zone at one eps.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

#include "setup/setup.hpp"
#include "zones/type_tables.hpp"

namespace eastsim::zones {

inline constexpr const char* kStatesFlag = "zone-states";
inline constexpr std::uint32_t kFewestStates = 16;
inline constexpr std::uint32_t kMostStates = 2048;

/// All that tables depend on.
struct Recipe {
  double eps;
  std::uint32_t states;
  std::uint32_t widest;  ///< at most core::kWidestZone

  static Recipe of(const Setup& setup) {
    return {setup.eps, setup.method.option(kStatesFlag),
            std::min(setup.chain().sites() - 1, core::kWidestZone)};
  }

  friend bool operator==(const Recipe&, const Recipe&) = default;
};

/// Told each further share of the work that is done, from any thread. It throws to abandon it.
using Progress = std::function<void(double)>;

class Tables {
 public:
  /// On the threads that are free.
  Tables(const Recipe& recipe, const Progress& progress);

  /// Built once, by all the threads that ask meanwhile, and kept while anyone holds them.
  static std::shared_ptr<const Tables> shared(const Recipe& recipe, const Progress& progress);

  [[nodiscard]] const Recipe& recipe() const { return recipe_; }
  [[nodiscard]] core::ZoneTables view() const {
    return {views_.data(), static_cast<std::uint32_t>(views_.size() / 2 - 1)};
  }

  /// core::ZoneTables::types, with place(array) saying where an engine will find each array.
  template <class Place>
  [[nodiscard]] std::vector<core::ZoneType> entries(Place place) const {
    std::vector<core::ZoneType> distinct;
    distinct.reserve(types_.size());
    for (const TypeTables& type : types_) distinct.push_back(type.view(place));
    std::vector<core::ZoneType> all;
    all.reserve(entries_.size());
    for (const std::size_t type : entries_) all.push_back(distinct[type]);
    return all;
  }

 private:
  Recipe recipe_;
  std::vector<TypeTables> types_;
  std::vector<std::size_t> entries_;
  std::vector<core::ZoneType> views_;
};

}  // namespace eastsim::zones
