// Folders that released versions wrote. NAME.toml has the flags of the folder NAME, whose name
// begins with its command.
#include "plan/planning.hpp"
#include "run/results.hpp"
#include "store/inventory.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

const fs::path kReleased = fs::path(EASTSIM_SOURCE) / "tests/fixtures";

class ReleasedFolders : public InScratchFolder {
 protected:
  static Finished run_config(const fs::path& config) {
    const std::string name = config.stem();
    return cli(name.substr(0, name.find('-')) + " --no-plot --config", {config, "--out", name});
  }

  /// They were stopped by a time limit. Returns what each said as it went on.
  static Words continue_all(const std::string& format) {
    Words said;
    for (const fs::path& config : files_in(kReleased / (format + "-stopped"), ".toml")) {
      const std::string name = config.stem();
      fs::copy(config.parent_path() / name, name, fs::copy_options::recursive);
      EXPECT_FALSE(files_in(name, ".checkpoint").empty()) << name;
      const Finished finished = run_config(config);
      EXPECT_TRUE(succeeded(finished));
      EXPECT_FALSE(mentions(finished.err, {"set aside"}));
      EXPECT_TRUE(keeps_tables(config.parent_path() / (name + "-finished"), name));
      said.push_back(finished.err);
    }
    return said;
  }

  static std::vector<fs::path> finished_configs() {
    std::vector<fs::path> all = files_in(kReleased / "format-1", ".toml");
    for (const fs::path& config : files_in(kReleased / "format-2", ".toml")) all.push_back(config);
    EXPECT_EQ(all.size(), 5U + 8U);
    return all;
  }
};

TEST_F(ReleasedFolders, OpenWhole) {
  for (fs::path folder : finished_configs()) {
    folder.replace_extension();
    fs::remove_all("run");
    fs::copy(folder, "run", fs::copy_options::recursive);
    for (const fs::path& table : files_in("run", ".csv")) fs::remove(table);
    EXPECT_TRUE(mentions(cli("status run").out, {"complete"})) << folder;
    EXPECT_TRUE(succeeded(cli("report run --no-plot")));
    EXPECT_TRUE(keeps_tables(folder, "run")) << folder;
  }
}

// If this fails on purpose, what a seed produces has changed, and the engine's version has to.
TEST_F(ReleasedFolders, EngineVersionOneStillProducesTheSameTables) {
  for (const fs::path& config : finished_configs()) {
    fs::remove_all(config.stem());
    // With its manifest, a command keeps the defaults and the engine that it had.
    if (config.stem() == "cooling" ||
        config.parent_path().filename() / config.stem() == "format-2/quench") {
      make_folder(config.stem());
      fs::copy(config.parent_path() / config.stem() / "manifest.json", config.stem());
    }
    EXPECT_TRUE(succeeded(run_config(config)));
    EXPECT_TRUE(keeps_tables(config.parent_path() / config.stem(), config.stem())) << config;
  }
}

TEST_F(ReleasedFolders, GoOnUnderDefaultsThatHaveChangedSince) {
  fs::copy(kReleased / "format-2/cooling", "cooling", fs::copy_options::recursive);
  EXPECT_TRUE(succeeded(run_config(kReleased / "format-2/cooling.toml")));
  EXPECT_TRUE(keeps_tables(kReleased / "format-2/cooling", "cooling"));
  const std::string cooling =
      "cooling --rates 1e-2,1e-3 --steps 3 --reheat --replicas 5 --no-plot --out cooling";
  EXPECT_TRUE(refused(cli(cooling + " --sites 101"), {"--sites"}));
  EXPECT_FALSE(mentions(cli(cooling + " --sites 100").err, {"set aside"}));
  EXPECT_TRUE(mentions(cli("status cooling").out, {"10 of 10"}));

  // That release had this grid from 0.1 to 100.
  const std::string soft = "equilibrium --eps 0.01 --softness 1 --replicas 1 --no-plot --out soft";
  ASSERT_TRUE(succeeded(cli(soft + " --t-min 0.1 --t-max 100")));
  EXPECT_TRUE(succeeded(cli(soft)));
  EXPECT_EQ(parse_table(read_file("soft/relaxation.csv")).numbers("t").back(), 100);
}

// In a new folder their commands would take zones, and later end times.
TEST_F(ReleasedFolders, FormatOneGoesOnWithItsOwnEngineUnderItsOldCommand) {
  const Words said = continue_all("format-1");
  EXPECT_EQ(said.size(), 2U);
  for (const std::string& text : said) EXPECT_TRUE(mentions(text, {"lanes engine"}));
}

TEST_F(ReleasedFolders, FormatTwoGoesOnUnderItsOldCommand) {
  EXPECT_EQ(continue_all("format-2").size(), 4U);
}

/// The tallies of every finished replica in a folder, one after another.
std::vector<std::int64_t> all_tallies_in(const fs::path& run) {
  const store::Folder folder(run);
  const Plan plan = read_plan(folder);
  const auto [seed, replicas] = *plan.replicas.begin();
  std::vector<std::int64_t> all;
  Words warnings;
  for (const Point& point : points_of(plan, seed)) {
    read_replicas(
        folder.batches(point.name, seed), point.setup, replicas,
        [&](Tallies one) { all.insert(all.end(), one.begin(), one.end()); }, warnings);
  }
  EXPECT_EQ(warnings, Words()) << run;
  EXPECT_FALSE(all.empty()) << run;
  return all;
}

TEST_F(ReleasedFolders, ReplayAndTheListsStillProduceTheSameTallies) {
  const std::vector<fs::path> configs = files_in(kReleased / "release-1.6", ".toml");
  EXPECT_EQ(configs.size(), 5U);
  for (const fs::path& config : configs) {
    const fs::path released = config.parent_path() / config.stem();
    ASSERT_TRUE(succeeded(run_config(config)));
    EXPECT_EQ(all_tallies_in(config.stem()), all_tallies_in(released)) << config;
    // What follows from G4 has been corrected for engines with a library.
    const Words corrected{"G4", "S4", "S4_zero", "xi4", "xi4_tau", "xi4_tau0"};
    EXPECT_TRUE(keeps_tables(released, config.stem(),
                             config.stem() == "equilibrium-replay" ? corrected : Words()))
        << config;
  }
}

// Replay was stopped while it recorded a level, within a chain, and between two passages.
TEST_F(ReleasedFolders, CheckpointsOfReplayAndTheListsGoOnToTheSameTallies) {
  EXPECT_EQ(continue_all("release-1.6").size(), 4U);
  for (const fs::path& config : files_in(kReleased / "release-1.6-stopped", ".toml")) {
    const std::string name = config.stem();
    EXPECT_EQ(all_tallies_in(name), all_tallies_in(config.parent_path() / (name + "-finished")))
        << name;
  }
}

/// The solvers have been corrected since, so every point of a released folder is computed again.
class ReleasedActivity : public InScratchFolder {
 protected:
  static void copy_without_tables(const std::string& released) {
    fs::copy(kReleased / released, "run", fs::copy_options::recursive);
    for (const fs::path& table : files_in("run", ".csv")) fs::remove(table);
  }

  /// The released values were right here, and so agree with the new ones within their accuracy.
  static void expect_tables_of(const std::string& released) {
    const std::map<std::string, double> accuracies{
        {"theta", 1e-9}, {"activity", 3e-5},       {"density", 3e-5},
        {"s_c", 1e-3},   {"susceptibility", 1e-3}, {"rate_function", 2e-3}};
    for (const fs::path& file : files_in(kReleased / released, ".csv")) {
      const Table before = parse_table(read_file(file));
      const Table after = parse_table(read_file("run" / file.filename()));
      ASSERT_EQ(after.columns, before.columns);
      ASSERT_EQ(after.rows.size(), before.rows.size()) << file;
      for (std::size_t row = 0; row < before.rows.size(); ++row) {
        for (const std::string& column : before.columns) {
          if (column == "bond") continue;
          if (!accuracies.contains(column)) {
            EXPECT_EQ(after.cell(row, column), before.cell(row, column)) << file << column;
            continue;
          }
          const double old = before.number(row, column);
          const double scale = file.stem() == "profile" ? 1 : std::abs(old);
          EXPECT_NEAR(after.number(row, column), old, accuracies.at(column) * scale)
              << file << column;
        }
      }
    }
    EXPECT_EQ(std::ranges::max(parse_table(cli("status run --csv").out).numbers("outdated")), 0);
  }
};

TEST_F(ReleasedActivity, AFinishedFolderOpensWholeUnderOneOfItsCommands) {
  copy_without_tables("release-1.6/activity");
  const Finished done =
      cli("theory activity --eps 0.25 --no-plot --out run --sites 4 --transition");
  EXPECT_TRUE(succeeded(done));
  EXPECT_TRUE(mentions(done.err, {"5 of the folder's points", "corrected"}));
  expect_tables_of("release-1.6/activity");
}

TEST_F(ReleasedActivity, AFinishedFolderOpensWholeInAReport) {
  copy_without_tables("release-1.6/activity");
  EXPECT_TRUE(mentions(cli("status run").out, {"0 of 5 points", "outdated", "--boundary open"}));
  EXPECT_TRUE(succeeded(cli("report run --no-plot")));
  expect_tables_of("release-1.6/activity");
}

TEST_F(ReleasedActivity, AnInterruptedFolderGoesOnUnderItsOldCommand) {
  copy_without_tables("release-1.6-stopped/activity");
  EXPECT_TRUE(succeeded(
      cli("theory activity --eps 0.25 --no-plot --out run --sites 14,16 --bias 0.01,0.5")));
  expect_tables_of("release-1.6-stopped/activity-finished");
}

}  // namespace
}  // namespace eastsim::test
