#include "cuda/replay/library.hpp"

#include "cuda/zones/tables.hpp"

namespace eastsim::gpu {

CardBasis::CardBasis(const zones::Recipe& recipe, const zones::Progress& progress)
    : on_host(recipe, progress),
      zones(upload_tables(on_host.tables(), arrays)),
      brief(on_host.brief()) {
  brief.early_cells = arrays(brief.early_cells, brief.early_rows);
}

void CardLibrary::complete(const std::vector<replay::LevelTables>& levels) {
  if (on_card_ != nullptr && card_levels_.size() == levels.size()) return;
  for (std::size_t i = card_levels_.size(); i < levels.size(); ++i) {
    const replay::LevelTables& level = levels[i];
    if (i == packed_.size()) keep({Buffer(level.hits), Buffer(level.entries), Buffer(level.spins)});
    const PackedLevel& packed = packed_[i];
    copy_up(packed.spins.data() + level.spins.size() - 1, &level.spins.back(), 1);
    core::Level view = level.view();
    view.cells = indices_(level.cells);
    view.hits = packed.hits.data();
    view.entries = packed.entries.data();
    view.tape.spins = packed.spins.data();
    view.tape.blocks = indices_(level.blocks);
    card_levels_.push_back(view);
  }
  on_host_ = basis_->on_host.under(levels, host_levels_);
  const core::Library library{basis_->zones, basis_->brief, indices_(card_levels_),
                              on_host_.level_count, on_host_.room};
  on_card_ = indices_(&library, 1);
}

}  // namespace eastsim::gpu
