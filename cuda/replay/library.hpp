// A replica's library on the card. The host keeps a copy of each level, in the replica's state.
#pragma once

#include <memory>
#include <vector>

#include "cuda/buffers.hpp"
#include "replay/basis.hpp"

namespace eastsim::gpu {

/// The libraries of a point share it.
struct CardBasis {
  CardBasis(const zones::Recipe& recipe, const zones::Progress& progress);

  replay::Basis on_host;
  Uploads arrays;
  core::ZoneTables zones;
  core::BriefRuns brief;
};

/// The bulk of a level, as Thrust leaves it.
struct PackedLevel {
  Buffer<core::Hit> hits;
  Buffer<core::Entry> entries;
  Buffer<std::uint64_t> spins;
};

class CardLibrary {
 public:
  explicit CardLibrary(std::shared_ptr<const CardBasis> basis) : basis_(std::move(basis)) {}

  /// Of the next level, which then needs no upload but its index.
  void keep(PackedLevel level) { packed_.push_back(std::move(level)); }

  /// Uploads what it lacks of these, and makes them the library.
  void complete(const std::vector<replay::LevelTables>& levels);

  [[nodiscard]] const std::shared_ptr<const CardBasis>& basis() const { return basis_; }
  [[nodiscard]] const core::Library& on_host() const { return on_host_; }
  [[nodiscard]] const core::Library* on_card() const { return on_card_; }

 private:
  std::shared_ptr<const CardBasis> basis_;
  std::vector<PackedLevel> packed_;
  Uploads indices_;
  std::vector<core::Level> host_levels_, card_levels_;
  core::Library on_host_{};
  const core::Library* on_card_ = nullptr;
};

}  // namespace eastsim::gpu
