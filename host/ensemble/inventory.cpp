#include "ensemble/inventory.hpp"

#include <fmt/core.h>

#include "store/manifest.hpp"
#include "store/seal.hpp"

namespace eastsim {
namespace {

store::Range share_at(const Plan& plan, std::size_t point, std::size_t points, Place shard) {
  return shard_range(plan.replicas.begin()->second,
                     {static_cast<unsigned>(point), static_cast<unsigned>(points)}, shard);
}

void check_or_set_aside(const fs::path& path, const Listener& warn) {
  try {
    store::read_sealed(path);
  } catch (const store::Damaged& damage) {
    tell(warn, std::string(damage.what()) + "; its replicas will be computed again");
    std::error_code error;
    fs::rename(path, path.string() + ".damaged", error);
    if (error && fs::exists(path)) {
      throw std::system_error(error, "cannot set aside " + in_quotes(path.string()));
    }
  } catch (const std::system_error&) {
    // A neighbouring shard may have removed a checkpoint since it was listed.
    if (fs::exists(path)) throw;
  }
}

}  // namespace

void tell(const Listener& listener, const std::string& text) {
  if (listener) listener(text);
}

Plan read_plan(const store::Folder& folder) {
  std::error_code error;
  if (!fs::is_regular_file(folder.manifest(), error)) {
    throw BadInput(folder.name() + " is not a run folder: it has no manifest.json");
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
             store::manifest_text(plan, experiment_named(plan.experiment).parameters));
}

store::Range shard_range(std::uint64_t replicas, Place point, Place shard) {
  // Replica r of point p is item r P + p, and a shard is a run of consecutive items.
  const auto first_of = [&](unsigned index) {
    const std::uint64_t items = replicas * point.count;
    const std::uint64_t item =
        items / shard.count * index + (items % shard.count * index + shard.count - 1) / shard.count;
    return (item + point.count - 1 - point.index) / point.count;
  };
  return {first_of(shard.index), first_of(shard.index + 1)};
}

std::vector<Missing> find_missing(const store::Folder& folder, const Plan& plan,
                                  const std::vector<Point>& points, Place shard) {
  std::vector<Missing> missing;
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
                      const std::vector<Point>& points, Place shard, const Listener& warn) {
  const std::uint64_t seed = plan.replicas.begin()->first;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const store::Range share = share_at(plan, i, points.size(), shard);
    for (const store::FileSeries& series :
         {folder.batches(points[i].name, seed), folder.checkpoints(points[i].name, seed)}) {
      for (const store::Range& range : series.ranges()) {
        if (!overlap(range, share).empty()) check_or_set_aside(series.path(range), warn);
      }
    }
  }
}

void remove_spent_checkpoints(const store::Folder& folder, const Plan& plan) {
  std::error_code ignored;
  for (const auto& [seed, replicas] : plan.replicas) {
    for (const Point& point : points_of(plan, seed)) {
      const store::FileSeries checkpoints = folder.checkpoints(point.name, seed);
      const std::vector<store::Range> finished = folder.batches(point.name, seed).ranges();
      for (const store::Range& range : checkpoints.ranges()) {
        if (gaps(range, finished).empty()) fs::remove(checkpoints.path(range), ignored);
      }
    }
  }
}

}  // namespace eastsim
