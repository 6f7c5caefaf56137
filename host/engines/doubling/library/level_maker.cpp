#include "engines/doubling/library/level_maker.hpp"

#include <algorithm>

#include "model/scales.hpp"
#include "platform/shared_loop.hpp"

namespace eastsim::doubling {
namespace {

constexpr std::size_t kRecordsInChunk = 1024;

/// Resizes an array whose content is not needed, and leaves a little room for the next time.
template <class Item>
void reuse(std::vector<Item>& items, std::size_t size) {
  check_level_size(size);
  if (size > items.capacity()) {
    items = std::vector<Item>();
    items.reserve(size + size / 16);
  }
  items.resize(size);
}

}  // namespace

void LevelMaker::make_first(const Recipe& recipe) {
  const double c = up_density(recipe.eps);
  const double rings = (1 + recipe.eps) * kFirstDuration;
  const double any_ring = rings * (1 - rings / 2 * (1 - rings / 3));
  const std::uint32_t times = recipe.records / 2;
  draft_ = {};
  draft_.level.spins = {1};
  draft_.level.records = {{0, 0, 0, 0, core::doubling::kFirstFront, 0}};
  draft_.weights = {1 - any_ring};
  for (const bool is_up : {false, true}) {
    const float front = is_up ? 3 : 2;
    for (std::uint32_t i = 0; i < times; ++i) {
      const auto step = static_cast<std::uint32_t>(draft_.level.steps.size());
      draft_.level.records.push_back({step, 0, 1, static_cast<std::uint16_t>(is_up), front, 0});
      draft_.level.steps.push_back({static_cast<float>((i + 0.5) / times), front});
      draft_.weights.push_back(any_ring * (is_up ? c : 1 - c) / times);
    }
  }
  report_ = weigher_.weigh(draft_, recipe);
}

void LevelMaker::make_next(const Recipe& recipe, const LibraryView& library, core::Key key,
                           unsigned threads) {
  draft_.level.records.resize(recipe.records);
  draft_.weights.resize(recipe.records);
  chunks_.resize((recipe.records + kRecordsInChunk - 1) / kRecordsInChunk);
  const core::doubling::LevelJob job = recipe.job_for(library, key);
  share_loop(chunks_.size(), threads, [&](std::size_t index) { compose_chunk(index, job); });
  const std::uint64_t draws = join_chunks(threads);
  report_ = weigher_.weigh(draft_, recipe);
  report_.draws = draws;
}

void LevelMaker::compose_chunk(std::size_t index, const core::doubling::LevelJob& job) {
  Chunk chunk = std::move(chunks_[index]);
  chunk.steps.clear();
  chunk.spins.clear();
  chunk.draws = 0;
  ComposerGroup& group = groups_.local();
  const std::size_t end = std::min((index + 1) * kRecordsInChunk, draft_.weights.size());
  for (std::size_t i = index * kRecordsInChunk; i < end;) {
    for (Composer& composer : group.run(job, i, std::min(ComposerGroup::kSize, end - i))) {
      const std::size_t first_step = chunk.steps.size();
      const std::size_t first_spin = chunk.spins.size();
      const core::doubling::Composed made = composer.finish(chunk.steps, chunk.spins);
      draft_.level.records[i] = Record::of(first_step, chunk.steps.size() - first_step, first_spin,
                                           chunk.spins.size() - first_spin, made.front);
      draft_.weights[i++] = made.weight;
      chunk.draws += composer.draws();
    }
  }
  chunks_[index] = std::move(chunk);
}

std::uint64_t LevelMaker::join_chunks(unsigned threads) {
  std::size_t steps = 0;
  std::size_t spins = 0;
  std::uint64_t draws = 0;
  for (Chunk& chunk : chunks_) {
    chunk.steps_before = std::exchange(steps, steps + chunk.steps.size());
    chunk.spins_before = std::exchange(spins, spins + chunk.spins.size());
    draws += chunk.draws;
  }
  Level& level = draft_.level;
  reuse(level.steps, steps);
  reuse(level.spins, spins);
  share_loop(chunks_.size(), threads, [&](std::size_t index) {
    const Chunk& chunk = chunks_[index];
    std::ranges::copy(chunk.steps, level.steps.data() + chunk.steps_before);
    std::ranges::copy(chunk.spins, level.spins.data() + chunk.spins_before);
    const std::size_t end = std::min((index + 1) * kRecordsInChunk, level.records.size());
    for (std::size_t i = index * kRecordsInChunk; i < end; ++i) {
      level.records[i].first_step += static_cast<std::uint32_t>(chunk.steps_before);
      level.records[i].first_spin += static_cast<std::uint32_t>(chunk.spins_before);
    }
  });
  return draws;
}

}  // namespace eastsim::doubling
