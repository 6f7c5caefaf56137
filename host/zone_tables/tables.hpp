// The tables of every type of zone at one eps.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

#include "model/setup/setup.hpp"
#include "zone_tables/type_tables.hpp"

namespace eastsim::zones {

inline constexpr const char* kStatesFlag = "zone-states";
inline constexpr std::uint32_t kFewestStates = 16;
inline constexpr std::uint32_t kMostStates = 2048;

/// All that tables depend on.
struct TableParameters {
  double eps;
  std::uint32_t states;
  std::uint32_t widest;  ///< at most core::kWidestZone

  static TableParameters of(const Setup& setup) {
    return {setup.eps, setup.method.option(kStatesFlag),
            std::min(setup.spin_job().sites() - 1, core::kWidestZone)};
  }

  friend bool operator==(const TableParameters&, const TableParameters&) = default;
};

/// Told each further share of the work that is done, from any thread. It throws to abandon it.
using ProgressCallback = std::function<void(double)>;

class Tables {
 public:
  /// On the threads that are free.
  Tables(const TableParameters& parameters, const ProgressCallback& progress);

  /// Built once, by all the threads that ask meanwhile, and kept while anyone holds them.
  static std::shared_ptr<const Tables> shared(const TableParameters& parameters,
                                              const ProgressCallback& progress);

  [[nodiscard]] const TableParameters& parameters() const { return parameters_; }
  [[nodiscard]] core::ZoneTables view() const {
    return {views_.data(), static_cast<std::uint32_t>(views_.size() / 2 - 1)};
  }

  /// core::ZoneTables::types, with place(array) saying where an engine will find each array.
  template <class Locate>
  [[nodiscard]] std::vector<core::ZoneType> entries(Locate locate) const {
    std::vector<core::ZoneType> distinct;
    distinct.reserve(types_.size());
    for (const TypeTables& type : types_) distinct.push_back(type.view(locate));
    std::vector<core::ZoneType> all;
    all.reserve(entries_.size());
    for (const std::size_t type : entries_) all.push_back(distinct[type]);
    return all;
  }

 private:
  TableParameters parameters_;
  std::vector<TypeTables> types_;
  std::vector<std::size_t> entries_;
  std::vector<core::ZoneType> views_;
};

}  // namespace eastsim::zones
