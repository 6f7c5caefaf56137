#include "store/inventory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/interruption.hpp"
#include "store/files/batch.hpp"
#include "store/files/flip_log.hpp"
#include "store/files/seal.hpp"
#include "store/manifest.hpp"

namespace eastsim {
namespace {

store::Range share_at(const Plan& plan, std::size_t point, std::size_t points, ShardIndex shard) {
  return shard_range(plan.replicas.begin()->second, point, points, shard);
}

/// A batch is of no use if any of its replicas has lost its log of flips.
void check_flip_logs(const store::Folder& folder, const Point& point,
                     const store::FileSeries& batches, const store::Range& range) {
  const std::vector<std::int64_t> tallies =
      store::read_batch(batches.path(range), point.setup, range);
  for (std::uint64_t replica = range.first; replica < range.end; ++replica) {
    const fs::path log = folder.flip_log(point.name, batches.seed(), replica);
    const auto own = std::span(tallies).subspan((replica - range.first) * point.setup.tally_size());
    if (store::is_flip_log_whole(log, point.setup, own)) continue;
    throw store::InvalidFile::damaged(batches.path(range), "its log " + in_quotes(log.string()) +
                                                               " is missing, short or changed");
  }
}

void check_or_set_aside(const store::Folder& folder, const Point& point,
                        const store::FileSeries& series, const store::Range& range,
                        const Listener& warn) {
  const fs::path path = series.path(range);
  try {
    series.check(range, point.setup);
    if (point.setup.saves_flips() && path.extension() == ".h5")
      check_flip_logs(folder, point, series, range);
  } catch (const store::InvalidFile& invalid) {
    fs::path aside = path.string() + invalid.suffix();
    for (int copy = 2; fs::exists(aside); ++copy)
      aside = fmt::format("{}.{}{}", path.string(), copy, invalid.suffix());
    tell(warn, fmt::format("{}; it is set aside as *{}, and its replicas will be computed again",
                           invalid.what(), invalid.suffix()));
    std::error_code error;
    fs::rename(path, aside, error);
    if (error && fs::exists(path))
      throw std::system_error(error, "cannot set aside " + in_quotes(path.string()));
  } catch (const std::system_error&) {
    // A neighbouring shard may have removed a checkpoint since it was listed.
    if (fs::exists(path)) throw;
  }
}

/// Whether a checkpoint is no longer needed. Both it and the batches that seem to finish its
/// replicas must belong to this run.
bool is_spent(const store::FileSeries& checkpoints, const store::Range& range,
              const store::FileSeries& batches, const Setup& setup) {
  const std::vector<store::Range> finished = batches.ranges();
  if (!gaps(range, finished).empty()) return false;
  try {
    checkpoints.check(range, setup);
    for (const store::Range& batch : finished) {
      if (!overlap(batch, range).empty()) batches.check(batch, setup);
    }
  } catch (const std::runtime_error&) {
    return false;
  }
  return true;
}

}  // namespace

Plan read_plan(const store::Folder& folder) {
  std::error_code error;
  if (!fs::is_regular_file(folder.manifest(), error)) {
    const std::string command = folder.reserved_for();
    throw BadInput(folder.name() + " is not a run folder: it " +
                   (!fs::exists(folder.path(), error) ? "does not exist"
                    : command.empty()                 ? "has no manifest.json"
                                      : "holds the output of " + in_quotes(command)));
  }
  try {
    return completed(store::parse_manifest(read_file(folder.manifest())));
  } catch (const BadInput& cause) {
    throw BadInput(
        fmt::format("cannot use {}: {}", in_quotes(folder.manifest().string()), cause.what()));
  }
}

void write_plan(const store::Folder& folder, const Plan& plan) {
  write_file(folder.manifest(),
             store::manifest_text(plan, experiment_named(plan.experiment).parameters,
                                  study_of(plan, plan.settings())->derived_lists()));
}

store::Range shard_range(std::uint64_t replicas, std::size_t point, std::size_t points,
                         ShardIndex shard) {
  // Replica r of point p is item r P + p, and a shard is a run of consecutive items.
  const auto first_of = [&](unsigned index) {
    const std::uint64_t items = replicas * points;
    const std::uint64_t item =
        items / shard.count * index + (items % shard.count * index + shard.count - 1) / shard.count;
    return (item + points - 1 - point) / points;
  };
  return {first_of(shard.index), first_of(shard.index + 1)};
}

std::vector<MissingReplicas> find_missing(const store::Folder& folder, const Plan& plan,
                                          const std::vector<Point>& points, ShardIndex shard) {
  std::vector<MissingReplicas> missing;
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    std::vector<store::Range> stored;
    if (!folder.path().empty()) {
      stored = folder.batches(points[i].name, plan.replicas.begin()->first).ranges();
    }
    for (const store::Range& gap : gaps(share_at(plan, i, points.size(), shard), stored)) {
      missing.push_back({i, gap});
    }
  }
  return missing;
}

void set_aside_damage(const store::Folder& folder, const Plan& plan,
                      const std::vector<Point>& points, ShardIndex shard, const Listener& warn) {
  const std::uint64_t seed = plan.replicas.begin()->first;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const store::Range share = share_at(plan, i, points.size(), shard);
    for (const store::FileSeries& series :
         {folder.batches(points[i].name, seed), folder.checkpoints(points[i].name, seed)}) {
      for (const store::Range& range : series.ranges()) {
        Interruption::poll();
        if (!overlap(range, share).empty())
          check_or_set_aside(folder, points[i], series, range, warn);
      }
    }
  }
}

void discard(const store::Folder& folder, const std::vector<Point>& points, std::uint64_t seed,
             const std::vector<MissingReplicas>& replicas) {
  for (std::uint32_t i = 0; i < points.size() && !replicas.empty(); ++i) {
    for (const store::FileSeries& series :
         {folder.batches(points[i].name, seed), folder.checkpoints(points[i].name, seed)}) {
      for (const store::Range& range : series.ranges()) {
        const auto is_in_it = [&](const MissingReplicas& part) {
          return part.point == i && !overlap(part.range, range).empty();
        };
        if (std::ranges::any_of(replicas, is_in_it)) fs::remove(series.path(range));
      }
    }
  }
}

void remove_spent_checkpoints(const store::Folder& folder, const Plan& plan) {
  std::error_code ignored;
  for (const auto& [seed, replicas] : plan.replicas) {
    for (const Point& point : points_of(plan, seed)) {
      const store::FileSeries checkpoints = folder.checkpoints(point.name, seed);
      for (const store::Range& range : checkpoints.ranges()) {
        if (is_spent(checkpoints, range, folder.batches(point.name, seed), point.setup))
          fs::remove(checkpoints.path(range), ignored);
      }
    }
  }
}

}  // namespace eastsim
