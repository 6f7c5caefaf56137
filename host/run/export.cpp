#include "run/export.hpp"

#include <fmt/format.h>

#include "plan/terms.hpp"
#include "run/results.hpp"
#include "store/files/plain_file.hpp"

namespace eastsim {

std::uint64_t export_run(const fs::path& run, const fs::path& file, const Listener& warn) {
  constexpr std::size_t kMostNamed = 20;
  const store::Folder folder(run);
  const Plan plan = read_plan(folder);
  if (file.empty()) throw BadInput("--out is needed: the HDF5 file to write");
  if (fs::exists(fs::symlink_status(file)))
    throw BadInput(
        fmt::format("--out {} exists already; take a new name", in_quotes(file.string())));
  if (file.has_parent_path()) make_folder(file.parent_path());
  std::map<std::uint64_t, std::vector<Point>> points;
  for (const auto& entry : plan.replicas) points[entry.first] = points_of(plan, entry.first);
  std::uint64_t written = 0;
  std::vector<std::string> warnings;
  const auto add_replicas = [&](std::size_t i, const store::AddReplica& add) {
    for (const auto& entry : plan.replicas) {
      const Point& point = points[entry.first][i];
      const std::uint64_t replicas = plan.replicas_of(entry.first, point.name);
      std::uint64_t missing = replicas;
      read_replicas(
          folder.batches(point.name, entry.first), point.setup, replicas,
          [&](std::uint64_t replica, Tallies tallies) {
            add(entry.first, replica, tallies);
            --missing;
            ++written;
          },
          warnings);
      if (missing == 0) continue;
      warnings.push_back(
          fmt::format("{} of the {} replicas of {} are missing; 'eastsim status' lists them",
                      missing, replicas, terms_of(plan).reworded(point.name)));
    }
  };
  store::write_plain_file(
      file, read_file(folder.manifest()), [&](const store::AddPoint& add_point) {
        const std::vector<Point>& first = points.begin()->second;
        for (std::size_t i = 0; i < first.size(); ++i) {
          add_point(first[i].name, first[i].setup,
                    [&](const store::AddReplica& add) { add_replicas(i, add); });
        }
      });
  for (std::size_t i = 0; i < std::min(warnings.size(), kMostNamed); ++i) tell(warn, warnings[i]);
  if (warnings.size() > kMostNamed)
    tell(warn, fmt::format("and {} more like these", warnings.size() - kMostNamed));
  return written;
}

}  // namespace eastsim
