#include "run/merge.hpp"

#include <fmt/format.h>

#include "plan/joining.hpp"
#include "store/claim.hpp"
#include "store/files/seal.hpp"

namespace eastsim {
namespace {

struct Source {
  store::Folder folder;
  Plan plan;
};

/// `merged` is the plan of the earlier sources.
void absorb(Plan& merged, const std::vector<Source>& earlier, const Source& source) {
  if (difference(merged, source.plan)) {
    for (const Source& other : earlier) {
      if (const std::optional<Difference> differs = difference(other.plan, source.plan)) {
        throw BadInput(fmt::format("cannot merge: {} is {} in {}, and {} in {}", differs->parameter,
                                   differs->first, other.folder.name(), differs->second,
                                   source.folder.name()));
      }
    }
  }
  merged = joined(merged, source.plan);
  check_points(merged);
}

/// Copies the files that hold a replica which `to` lacks.
void copy_new_files(const store::FileSeries& from, const store::FileSeries& to, const Setup& setup,
                    const Listener& warn) {
  const std::vector<store::Range> present = to.ranges();
  for (const store::Range& range : from.ranges()) {
    if (gaps(range, present).empty()) continue;
    try {
      from.check(range, setup);
      NewFile copy(to.path(range), NewFile::Folder::make);
      copy.append(read_file(from.path(range)));
      copy.commit();
    } catch (const store::InvalidFile& damage) {
      tell(warn, std::string(damage.what()) + "; it is left out");
    }
  }
}

/// Copies the files of which `to` has less, or nothing. These are files that only ever grow.
void copy_longer_files(const fs::path& from, const fs::path& to) {
  for (const fs::path& file : entries_of(from)) {
    const fs::path copy = to / file.filename();
    if (is_temporary(file) || !fs::is_regular_file(file)) continue;
    if (!fs::exists(copy) || fs::file_size(copy) < fs::file_size(file)) copy_whole_file(file, copy);
  }
}

}  // namespace

Result merge(const std::vector<fs::path>& sources, const RunOptions& options) {
  const store::Folder out(options.out);
  Plan merged = read_plan(store::Folder(sources.at(0)));
  std::vector<Source> all;
  for (const fs::path& path : sources) {
    Source source{store::Folder(path), read_plan(store::Folder(path))};
    absorb(merged, all, source);
    all.push_back(std::move(source));
  }
  FolderClaim claim(out, {}, [&](const std::optional<Plan>& stored) {
    if (stored) absorb(merged, all, {out, *stored});
    return merged;
  });
  for (const auto& [seed, replicas] : merged.replicas) {
    const std::vector<Point> points = points_of(merged, seed);
    Plan one_seed = merged;
    one_seed.replicas = {{seed, replicas}};
    set_aside_damage(out, one_seed, points, {}, options.on_warning);
    for (const Point& point : points) {
      for (const fs::path& source : sources) {
        const store::Folder from(source);
        copy_longer_files(from.flip_logs(point.name), out.flip_logs(point.name));
        copy_new_files(from.batches(point.name, seed), out.batches(point.name, seed), point.setup,
                       options.on_warning);
        copy_new_files(from.checkpoints(point.name, seed), out.checkpoints(point.name, seed),
                       point.setup, options.on_warning);
      }
    }
  }
  for (const Source& source : all) copy_longer_files(source.folder.timings(), out.timings());
  claim.release();
  return report(options);
}

}  // namespace eastsim
