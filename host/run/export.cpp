#include "run/export.hpp"

#include <fmt/format.h>

#include <utility>

#include "experiments/replica_rows.hpp"
#include "plan/terms.hpp"
#include "run/results.hpp"
#include "store/files/plain_file.hpp"

namespace eastsim {
namespace {

/// Reads the finished replicas of each point, of one seed after another.
class ExportedRun {
 public:
  explicit ExportedRun(const fs::path& run) : folder(run), plan(read_plan(folder)) {
    for (const auto& entry : plan.replicas) seeded_[entry.first] = points_of(plan, entry.first);
  }

  [[nodiscard]] const std::vector<Point>& points() const { return seeded_.begin()->second; }

  /// `visit` is given the point as the replica's own seed has it.
  void read(std::size_t index, const std::function<void(const Point&, Tallies)>& visit) {
    for (const auto& entry : seeded_) {
      const Point& point = entry.second[index];
      const std::uint64_t replicas = plan.replicas_of(entry.first, point.name);
      std::uint64_t missing = replicas;
      const auto count_and_visit = [&](Tallies tallies) {
        visit(point, tallies);
        --missing;
      };
      read_replicas(folder.batches(point.name, entry.first), point.setup, replicas, count_and_visit,
                    warnings);
      replicas_read += replicas - missing;
      if (missing == 0) continue;
      warnings.push_back(
          fmt::format("{} of the {} replicas of {} are missing; 'eastsim status' lists them",
                      missing, replicas, terms_of(plan).reworded(point.name)));
    }
  }

  const store::Folder folder;
  const Plan plan;
  std::uint64_t replicas_read = 0;
  std::vector<std::string> warnings;

 private:
  std::map<std::uint64_t, std::vector<Point>> seeded_;
};

void export_hdf5(ExportedRun& run, const fs::path& file, bool unpack) {
  store::write_plain_file(
      file, read_file(run.folder.manifest()), unpack, [&](const store::AddPoint& add_point) {
        for (std::size_t i = 0; i < run.points().size(); ++i) {
          add_point(run.points()[i], [&](const store::AddReplica& add) {
            run.read(i, [&](const Point& point, Tallies tallies) {
              add(point.setup, tallies,
                  run.folder.flip_log(point.name, tallies.seed, tallies.replica));
            });
          });
        }
      });
}

void export_csv(ExportedRun& run, const fs::path& path) {
  constexpr std::size_t kBytesAtOnce = 1 << 16;
  const AsGiven as_given(run.plan.given);
  NewFile file(path);
  std::string waiting;
  bool has_header = false;
  for (std::size_t i = 0; i < run.points().size(); ++i) {
    run.read(i, [&](const Point& point, Tallies tallies) {
      Table rows = replica_rows(run.plan, point, tallies);
      as_given.restore(rows);
      const std::string text = rows.csv();
      waiting.append(text, std::exchange(has_header, true) ? text.find('\n') + 1 : 0);
      if (waiting.size() >= kBytesAtOnce) file.append(std::exchange(waiting, {}));
    });
  }
  file.append(waiting);
  file.commit();
  if (has(run.plan.settings(), "save-spins") || has(run.plan.settings(), "save-flips"))
    run.warnings.emplace_back(
        "a CSV file does not hold the saved spins or flips; export those to a file whose name ends "
        "in .h5");
}

}  // namespace

std::uint64_t export_run(const fs::path& run, const fs::path& file, bool unpack,
                         const Listener& warn) {
  constexpr std::size_t kMostNamed = 20;
  ExportedRun source(run);
  if (file.empty()) throw BadInput("--out is needed: the HDF5 or CSV file to write");
  if (fs::exists(fs::symlink_status(file)))
    throw BadInput(
        fmt::format("--out {} exists already; take a new name", in_quotes(file.string())));
  const bool is_csv = lower_case(file.extension().string()) == ".csv";
  if (unpack && is_csv) throw BadInput("--unpack is for HDF5; give --out a name that ends in .h5");
  if (unpack && !has(source.plan.settings(), "save-spins") &&
      !has(source.plan.settings(), "save-flips"))
    tell(warn, "--unpack has no effect, because the run was made without --save-spins");
  if (file.has_parent_path()) make_folder(file.parent_path());

  is_csv ? export_csv(source, file) : export_hdf5(source, file, unpack);
  const std::vector<std::string>& warnings = source.warnings;
  for (std::size_t i = 0; i < std::min(warnings.size(), kMostNamed); ++i) tell(warn, warnings[i]);
  if (warnings.size() > kMostNamed)
    tell(warn, fmt::format("and {} more like these", warnings.size() - kMostNamed));
  return source.replicas_read;
}

}  // namespace eastsim
