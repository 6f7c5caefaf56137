#include "replay/level.hpp"

#include <algorithm>
#include <stdexcept>

#include "zones/alias.hpp"

namespace eastsim::replay {
namespace {

using core::Tape;

constexpr std::uint64_t kFewestHelpers = 16;
constexpr std::size_t kMostInLevel = 1 << 16;

/// So that a search nearly always ends at an empty bucket.
constexpr std::uint64_t kBucketsForSpin = 32;

template <class Member>
std::uint64_t total_of(const std::vector<Summary>& records, Member core::RecordProgress::*member) {
  std::uint64_t total = 0;
  for (const Summary& record : records) total += record.progress.*member;
  return total;
}

/// Each site is up with the probability c. A finite library below makes and kills helpers in
/// slightly the wrong ratio, by which all passages of this level are too quick or too slow.
double balance_of(const std::vector<Summary>& records, const core::Widths& widths, double eps) {
  const double sites = static_cast<double>(total_of(records, &core::RecordProgress::frames)) *
                       (widths.narrower / 2.0);
  return static_cast<double>(total_of(records, &core::RecordProgress::helpers)) / sites *
         (1 + eps) / eps;
}

void index_tape(std::uint64_t frames, LevelTables& level) {
  std::uint32_t& bits = level.facts.bucket_bits;
  while (frames >> bits > kBucketsForSpin * (level.spins.size() + 1)) ++bits;
  level.blocks.resize((frames >> bits) / 32 + 1);
  for (auto spin = static_cast<std::uint32_t>(level.spins.size()); spin-- != 0;) {
    const std::uint64_t bucket = Tape::frame_of(level.spins[spin]) >> bits;
    Tape::Block& block = level.blocks[bucket / 32];
    block = {block.occupied | 1U << bucket % 32, spin};
  }
  level.spins.push_back(Tape::spin(frames, 0));
}

void weigh_hits(std::size_t records, LevelTables& level) {
  std::vector<double> frames(records);
  for (std::size_t row = 0; row < level.hits.size(); row += records) {
    for (std::size_t i = 0; i < records; ++i)
      frames[i] = static_cast<double>(level.hits[row + i].frames_before + 1);
    zones::append_alias(frames, level.cells);
  }
}

}  // namespace

std::vector<Summary> summaries_of(const std::vector<Record>& records) {
  std::vector<Summary> all;
  all.reserve(records.size());
  for (const Record& record : records) all.push_back({record.progress, record.hits.back()});
  return all;
}

std::size_t records_needed(const std::vector<Summary>& records) {
  if (total_of(records, &core::RecordProgress::helpers) >= kFewestHelpers) return records.size();
  if (records.size() == kMostInLevel)
    throw std::runtime_error("a level's records saw too few up-spins to be balanced");
  return std::min(kMostInLevel, 1 + records.size() * 9 / 8);
}

Outline outline_of(const std::vector<Summary>& records, const core::LevelJob& job, double eps) {
  if (std::max(total_of(records, &core::RecordProgress::entries),
               total_of(records, &core::RecordProgress::spins)) >= UINT32_MAX)
    throw std::length_error("a level is too large; take fewer --records");
  const double balance = balance_of(records, job.widths, eps);
  Outline outline{{job.frame * balance, balance, 0, job.widths, 0, 0}, {{0, 0, 0, balance}}};
  for (const auto& [progress, last] : records) {
    outline.facts.mean_exit += (static_cast<double>(last.frames_before) * job.frame + last.time) *
                               balance / static_cast<double>(records.size());
    const core::Packing before = outline.packings.back();
    outline.packings.push_back({before.frames + last.frames_before + 1,
                                before.entries + progress.entries, before.spins + progress.spins,
                                balance});
  }
  return outline;
}

void index_level(const Outline& outline, LevelTables& level) {
  level.facts = outline.facts;
  for (const core::Hit& hit : level.hits) {
    level.facts.largest_hit =
        std::max<std::uint64_t>(level.facts.largest_hit, hit.anchors + hit.to_do);
  }
  index_tape(outline.packings.back().frames, level);
  weigh_hits(outline.packings.size() - 1, level);
}

bool is_packed_in(const LevelTables& level, const Outline& outline, std::size_t index,
                  const Record& record) {
  const core::Packing& packed = outline.packings[index];
  const std::size_t records = outline.packings.size() - 1;
  for (std::size_t width = 0; width < record.hits.size(); ++width) {
    if (level.hits[width * records + index] != packed(record.hits[width])) return false;
  }
  const auto is_at = [&](const auto& items, const auto& all, std::uint32_t first) {
    return std::ranges::equal(items, std::span(all).subspan(first, items.size()), {}, packed);
  };
  return is_at(record.entries, level.entries, packed.entries) &&
         is_at(record.spins, level.spins, packed.spins);
}

LevelTables level_of(const Outline& outline, std::vector<Record> records) {
  LevelTables level;
  level.hits.resize(records.size() * outline.facts.widths.count);
  level.entries.reserve(outline.packings.back().entries);
  level.spins.reserve(outline.packings.back().spins + 1);
  for (std::size_t index = 0; index < records.size(); ++index) {
    const Record record = std::move(records[index]);
    const core::Packing& packed = outline.packings[index];
    for (std::size_t width = 0; width < record.hits.size(); ++width)
      level.hits[width * records.size() + index] = packed(record.hits[width]);
    std::ranges::transform(record.entries, std::back_inserter(level.entries), packed);
    std::ranges::transform(record.spins, std::back_inserter(level.spins), packed);
  }
  index_level(outline, level);
  return level;
}

}  // namespace eastsim::replay
