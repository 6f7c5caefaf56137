#include "cuda/doubling/resident.hpp"

#include <algorithm>

#include "engines/audit.hpp"
#include "engines/doubling/work.hpp"

namespace eastsim::doubling::device {

DeviceLevel DeviceLevel::from(const Level& level) {
  DeviceLevel copy;
  copy.resize(static_cast<std::uint32_t>(level.size()));
  copy.records.assign(level.records);
  copy.steps.assign(level.steps);
  copy.spins.assign(level.spins);
  const std::size_t entries = level.plain.guide.size();
  for (const std::size_t half : {0, 1}) {
    const Chances& chances = half == 0 ? level.plain : level.tilted;
    gpu::copy_up(copy.cumulative.data() + half * level.size(), chances.cumulative.data(),
                 level.size());
    gpu::copy_up(copy.guide.data() + half * entries, chances.guide.data(), entries);
  }
  return copy;
}

Level DeviceLevel::download() const {
  const std::size_t entries = core::doubling::guide_size_for(static_cast<std::uint32_t>(size()));
  const auto chances = [&](std::size_t half) {
    return Chances{cumulative.download(half * size(), (half + 1) * size()),
                   guide.download(half * entries, (half + 1) * entries)};
  };
  Level level{records.download(), {}, spins.download(), chances(0), chances(1)};

  const std::vector<Step> with_gaps = steps.download();
  for (Record& record : level.records) {
    if (std::size_t{record.first_step} + record.steps > with_gaps.size())
      throw WrongResults("a record that it has made lies outside its level");
    const auto first = with_gaps.begin() + record.first_step;
    record.first_step = static_cast<std::uint32_t>(level.steps.size());
    level.steps.insert(level.steps.end(), first, first + record.steps);
  }
  level.steps.shrink_to_fit();
  return level;
}

void DeviceLevel::resize(std::uint32_t count) {
  records.resize(count);
  cumulative.reserve(std::size_t{2} * count);
  guide.reserve(std::size_t{2} * core::doubling::guide_size_for(count));
}

LevelView DeviceLevel::view() const {
  const auto count = static_cast<std::uint32_t>(size());
  const std::uint32_t shift = core::doubling::guide_shift_for(count);
  return {records.data(),
          steps.data(),
          spins.data(),
          {cumulative.data(), guide.data(), shift},
          {cumulative.data() + count, guide.data() + core::doubling::guide_size_for(count), shift}};
}

LevelTarget DeviceLevel::target(std::uint64_t* masses) const {
  return {records.data(), steps.data(), spins.data(), cumulative.data(), guide.data(), masses};
}

Resident::Resident(const Replica& source, const State& whole)
    : replica(*source.setup), recipe(recipe_of(*source.setup)) {
  replica.progress = source.progress;
  replica.tallies = source.tallies;
  replica.engine_state = State{whole.clock,
                               {whole.library.summary, {}},
                               {{}, {}, whole.chain.at_start, whole.chain.at_waiting_times},
                               {}};
  for (const Level& level : whole.library.levels) levels.push_back(DeviceLevel::from(level));

  if (is_passage(*source.setup)) {
    lists.spins.assign(whole.passages.spins);
    lists.unfinished.assign(whole.passages.unfinished);
    targets = gpu::Buffer(passage_targets(*source.setup));
    const std::span<const std::int64_t> so_far = passage_times(replica);
    times = gpu::Buffer(std::vector(so_far.begin(), so_far.end()));
  } else {
    extent = extent_of(*source.setup);
    lists.spins.assign(whole.chain.up);
    lists.passed.assign(whole.chain.passed);
  }
}

void Resident::download_chain(Chain& chain) const {
  chain.up = lists.spins.download();
  chain.assign_passed(lists.passed.download());
}

Replica Resident::download() const {
  Replica copy = replica;
  if (copy.done()) return copy;

  auto& whole = std::any_cast<State&>(copy.engine_state);
  for (const DeviceLevel& level : levels) whole.library.levels.push_back(level.download());
  if (is_passage(*copy.setup)) {
    whole.passages = {lists.unfinished.download(), lists.spins.download()};
    std::ranges::copy(times.download(), passage_times(copy).begin());
  } else {
    download_chain(whole.chain);
  }
  return copy;
}

void Resident::finish() {
  if (is_passage(*replica.setup))
    std::ranges::copy(times.download(), passage_times(replica).begin());
  conclude(replica);
}

}  // namespace eastsim::doubling::device
