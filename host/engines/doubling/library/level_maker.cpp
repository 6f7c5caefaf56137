#include "engines/doubling/library/level_maker.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <stdexcept>

#include "model/scales.hpp"

namespace eastsim::doubling {
namespace {

constexpr std::size_t kRecordsInChunk = 1024;

template <class Body>
void for_each_chunk(std::size_t chunks, unsigned threads, Body body) {
  if (threads > 1) {
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, chunks, body); });
  } else {
    for (std::size_t index = 0; index < chunks; ++index) body(index);
  }
}

/// Resizes an array whose content is not needed, and leaves a little room for the next time.
template <class Item>
void reuse(std::vector<Item>& items, std::size_t size) {
  if (size > UINT32_MAX)
    throw std::length_error("a level has too many steps; take fewer --records");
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
  draws_ = 0;
  finish(recipe);
}

void LevelMaker::make_next(const Recipe& recipe, const LibraryView& library, core::Key key,
                           unsigned threads) {
  draft_.level.records.resize(recipe.records);
  draft_.weights.resize(recipe.records);
  chunks_.resize((recipe.records + kRecordsInChunk - 1) / kRecordsInChunk);
  const core::doubling::LevelJob job{
      library, recipe.resolution, recipe.tilts, {key, recipe.records}};
  for_each_chunk(chunks_.size(), threads, [&](std::size_t index) { compose_chunk(index, job); });
  join_chunks(threads);
  finish(recipe);
}

void LevelMaker::compose_chunk(std::size_t index, const core::doubling::LevelJob& job) {
  Chunk chunk = std::move(chunks_[index]);
  chunk.steps.clear();
  chunk.spins.clear();
  chunk.draws = 0;
  ComposerGroup& group = groups_.local();
  const std::size_t end = std::min((index + 1) * kRecordsInChunk, draft_.weights.size());
  for (std::size_t i = index * kRecordsInChunk; i < end;) {
    for (const Composer& composer : group.run(job, i, std::min(ComposerGroup::kSize, end - i))) {
      const auto first_step = static_cast<std::uint32_t>(chunk.steps.size());
      const auto first_spin = static_cast<std::uint32_t>(chunk.spins.size());
      const core::doubling::Composed made = composer.finish(chunk.steps, chunk.spins);
      const std::size_t steps = chunk.steps.size() - first_step;
      const std::size_t spins = chunk.spins.size() - first_spin;
      EASTSIM_ASSERT(steps <= UINT16_MAX && spins <= UINT16_MAX);
      draft_.level.records[i] = {first_step,
                                 first_spin,
                                 static_cast<std::uint16_t>(steps),
                                 static_cast<std::uint16_t>(spins),
                                 made.front,
                                 0};
      draft_.weights[i++] = made.weight;
      chunk.draws += made.draws;
    }
  }
  chunks_[index] = std::move(chunk);
}

void LevelMaker::join_chunks(unsigned threads) {
  std::size_t steps = 0;
  std::size_t spins = 0;
  draws_ = 0;
  for (Chunk& chunk : chunks_) {
    chunk.steps_before = std::exchange(steps, steps + chunk.steps.size());
    chunk.spins_before = std::exchange(spins, spins + chunk.spins.size());
    draws_ += chunk.draws;
  }
  Level& level = draft_.level;
  reuse(level.steps, steps);
  reuse(level.spins, spins);
  for_each_chunk(chunks_.size(), threads, [&](std::size_t index) {
    const Chunk& chunk = chunks_[index];
    std::ranges::copy(chunk.steps, level.steps.data() + chunk.steps_before);
    std::ranges::copy(chunk.spins, level.spins.data() + chunk.spins_before);
    const std::size_t end = std::min((index + 1) * kRecordsInChunk, level.records.size());
    for (std::size_t i = index * kRecordsInChunk; i < end; ++i) {
      level.records[i].first_step += static_cast<std::uint32_t>(chunk.steps_before);
      level.records[i].first_spin += static_cast<std::uint32_t>(chunk.spins_before);
    }
  });
}

void LevelMaker::finish(const Recipe& recipe) {
  const double c = up_density(recipe.eps);
  balance_ = balance(draft_, c);
  stratifier_.stratify(draft_, {balance_.median_reach, recipe.splits_octave_ends}, c);
}

}  // namespace eastsim::doubling
