#include "ensemble/merge.hpp"

#include <fmt/format.h>

#include "ensemble/claim.hpp"
#include "experiment/difference.hpp"
#include "store/seal.hpp"

namespace eastsim {
namespace {

void absorb(Plan& merged, const store::Folder& first, const Plan& plan,
            const store::Folder& folder) {
  std::optional<Difference> differs = difference(merged, plan);
  if (!differs && (differs = difference(plan, merged))) std::swap(differs->first, differs->second);
  if (differs) {
    throw BadInput(fmt::format("cannot merge: {} is {} in {}, and {} in {}", differs->parameter,
                               differs->first, first.name(), differs->second, folder.name()));
  }
  for (const auto& [seed, replicas] : plan.replicas) {
    merged.replicas[seed] = std::max(merged.replicas[seed], replicas);
  }
}

/// Copies the files that hold a replica which `to` lacks.
void copy_news(const store::FileSeries& from, const store::FileSeries& to, const Setup& setup,
               const Listener& warn) {
  const std::vector<store::Range> present = to.ranges();
  for (const store::Range& range : from.ranges()) {
    if (gaps(range, present).empty()) continue;
    try {
      from.check(range, setup);
      make_folder(to.path(range).parent_path());
      write_file(to.path(range), read_file(from.path(range)));
    } catch (const store::Unfit& damage) {
      tell(warn, std::string(damage.what()) + "; it is left out");
    }
  }
}

}  // namespace

Result merge(const std::vector<fs::path>& sources, const RunOptions& options) {
  const store::Folder first(sources.at(0));
  const store::Folder out(options.out);
  Plan merged = read_plan(first);
  for (const fs::path& source : sources) {
    absorb(merged, first, read_plan(store::Folder(source)), store::Folder(source));
  }
  Claim claim(out, {}, [&](const std::optional<Plan>& stored) {
    if (stored) absorb(merged, first, *stored, out);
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
        copy_news(from.batches(point.name, seed), out.batches(point.name, seed), point.setup,
                  options.on_warning);
        copy_news(from.checkpoints(point.name, seed), out.checkpoints(point.name, seed),
                  point.setup, options.on_warning);
      }
    }
  }
  claim.release();
  return report(options);
}

}  // namespace eastsim
