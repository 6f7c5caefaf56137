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

/// Everything that the tables depend on.
struct TableParameters {
  double eps;
  std::uint32_t states;
  std::uint32_t widest;  ///< The most sites in a zone, which is at most core::kWidestZone.

  static TableParameters of(const Setup& setup) {
    return {setup.eps, setup.method.option(kStatesFlag),
            std::min(setup.spin_job().sites() - 1, core::kWidestZone)};
  }

  friend bool operator==(const TableParameters&, const TableParameters&) = default;
};

/// Receives each further share of the work as it is done, on any thread. It may throw to abandon
/// the work.
using ProgressCallback = std::function<void(double)>;

class Tables {
 public:
  /// Builds the tables, using the threads that are free.
  Tables(const TableParameters& parameters, const ProgressCallback& progress);

  /// Returns tables that all callers share. The threads that ask while they are being built help to
  /// build them, and they are kept while anyone holds them.
  static std::shared_ptr<const Tables> shared(const TableParameters& parameters,
                                              const ProgressCallback& progress);

  [[nodiscard]] const TableParameters& parameters() const { return parameters_; }
  [[nodiscard]] core::ZoneTables view() const {
    return {views_.data(), static_cast<std::uint32_t>(views_.size() / 2 - 1)};
  }

  /// Makes the array for core::ZoneTables::types. locate(array) has to return the address at which
  /// an engine will find a copy of that array.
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
