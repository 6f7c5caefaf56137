#include "engines/replay/library/level.hpp"

#include <algorithm>
#include <stdexcept>

#include "engines/replay/library/shape.hpp"
#include "zone_tables/alias.hpp"

namespace eastsim::replay {
namespace {

/// There are this many buckets for each spin, so that a search nearly always ends at an empty one.
constexpr std::uint64_t kBucketsForSpin = 32;

template <class Member>
std::uint64_t total_of(const std::vector<Record>& records, Member RecordProgress::*member) {
  std::uint64_t total = 0;
  for (const Record& record : records) total += record.progress.*member;
  return total;
}

/// Returns the factor by which this level's times are corrected. Each site should be up with
/// probability c. But a finite library below makes and kills helpers in slightly the wrong ratio,
/// which makes all passages of this level too quick or too slow. A level that is full and has
/// still seen too few helpers hardly needs them, and is left as it is.
double balance_of(const std::vector<Record>& records, const Widths& widths, double eps) {
  if (total_of(records, &RecordProgress::helpers) < kFewestHelpers) return 1;
  const double sites =
      static_cast<double>(total_of(records, &RecordProgress::frames)) * (widths.narrower / 2.0);
  return static_cast<double>(total_of(records, &RecordProgress::helpers)) / sites * (1 + eps) / eps;
}

void index_tape(std::uint64_t frames, LevelTables& level) {
  std::uint32_t& bits = level.summary.bucket_bits;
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

std::size_t records_needed(const std::vector<Record>& records) {
  if (total_of(records, &RecordProgress::helpers) >= kFewestHelpers) return records.size();
  return std::min(kMostInLevel, 1 + records.size() * 9 / 8);
}

LevelTables level_of(std::vector<Record> records, const LevelJob& job, double eps) {
  const std::uint64_t entries = total_of(records, &RecordProgress::entries);
  const std::uint64_t spins = total_of(records, &RecordProgress::spins);
  if (std::max(entries, spins) >= UINT32_MAX)
    throw std::length_error("a level is too large; take fewer --records");
  const double balance = balance_of(records, job.widths, eps);
  LevelTables level;
  level.summary = {job.frame * balance, balance, 0, job.widths, 0, 0};
  level.hits.resize(records.size() * job.widths.count);
  level.entries.reserve(entries);
  level.spins.reserve(spins + 1);

  std::uint64_t frames = 0;
  for (std::size_t index = 0; index < records.size(); ++index) {
    const Record record = std::move(records[index]);
    for (std::size_t width = 0; width < record.hits.size(); ++width) {
      Hit& hit = level.hits[width * records.size() + index] = record.hits[width];
      hit.frame += frames;
      hit.time *= balance;
      hit.first_entry += static_cast<std::uint32_t>(level.entries.size());
      level.summary.largest_hit =
          std::max<std::uint64_t>(level.summary.largest_hit, hit.anchors + hit.to_do);
    }
    for (Entry entry : record.entries) {
      if (entry.time != kPush) entry.time *= balance;
      level.entries.push_back(entry);
    }
    for (const std::uint64_t spin : record.spins)
      level.spins.push_back(spin + Tape::spin(frames, 0));
    const Hit& last = record.hits.back();
    level.summary.mean_exit += (static_cast<double>(last.frames_before) * job.frame + last.time) *
                               balance / static_cast<double>(records.size());
    frames += last.frames_before + 1;
  }
  index_tape(frames, level);
  weigh_hits(records.size(), level);
  return level;
}

}  // namespace eastsim::replay
