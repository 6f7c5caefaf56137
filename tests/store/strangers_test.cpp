// Files that have been copied in from another run.
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

class Strangers : public InScratchFolder {
 protected:
  static void copy_over(const fs::path& from, const fs::path& to) {
    fs::remove_all(to);
    fs::copy(from, to, fs::copy_options::recursive);
  }
};

TEST_F(Strangers, BatchesAreNeverAveragedInOrDeleted) {
  const std::string line = "quench --eps 0.2 --replicas 6 --no-plot ";
  const std::string own = line + "--sites 200 --times 1,9 --out ";
  ASSERT_TRUE(succeeded(cli(own + "whole")));
  copy_over("whole", "run");
  std::size_t set_aside = 0;
  for (const std::string flags :
       {"--sites 201 --times 1,9", "--sites 200 --times 1,8", "--sites 200 --times 1,9 --eps0 0.9",
        "--sites 200 --times 1,9 --engine tree", "--sites 200 --times 1,9 --no-fold"}) {
    SCOPED_TRACE(flags);
    fs::remove_all("other");
    fs::remove_all("merged");
    ASSERT_TRUE(succeeded(cli(line + flags + " --out other")));
    for (const fs::path& batch : files_in("run", ".h5")) fs::remove(batch);
    fs::copy("other/batches", "run/batches", fs::copy_options::recursive);
    set_aside += files_in("other", ".h5").size();
    EXPECT_TRUE(mentions(cli("status run").out, {"from another run", "0 of 6"}));
    EXPECT_TRUE(mentions(cli("report run --no-plot").err, {"from another run", "hold 0 of"}));
    EXPECT_TRUE(
        mentions(cli("merge run --no-plot --out merged").err, {"from another run", "hold 0 of"}));
    EXPECT_TRUE(mentions(cli(own + "run").err, {"from another run", "set aside"}));
    EXPECT_TRUE(same_tables("whole", "run"));
    EXPECT_EQ(files_in("run", ".stranger").size(), set_aside);
  }
}

TEST_F(Strangers, ACheckpointIsKeptEvenBesideAFinishedRun) {
  const std::string line =
      "equilibrium --eps 0.1 --sites 4096 --replicas 1 --engine lanes --no-plot --times ";
  wait_until([&] {
    cli(line + "1e9 --time-limit 0.1s --out other");
    return !files_in("other", ".checkpoint").empty();
  });
  ASSERT_TRUE(succeeded(cli(line + "10 --out run")));
  copy_over("other/checkpoints", "run/checkpoints");
  EXPECT_TRUE(mentions(cli(line + "10 --out run").err, {"from another run"}));
  EXPECT_EQ(files_in("run", ".stranger").size(), 1U);
}

TEST_F(Strangers, ThoseOfFormatOneAreKnownByWhatTheyHold) {
  const fs::path old = fs::path(EASTSIM_SOURCE) / "tests/fixtures";
  for (const auto& [fixture, flags] : std::vector<std::pair<std::string, std::string>>{
           {"format-1/equilibrium", "--sites 99"},
           {"format-1/equilibrium", "--times 1,2,3"},
           {"format-1/quench", "--eps0 0.2"},
           {"format-1/superdomain", "--size 777"},
           {"format-1-stopped/equilibrium", "--sites 511"}}) {
    const std::string line =
        fs::path(fixture).filename().string() + " --no-plot --out run " + flags + " --config";
    const Words config{old / (fixture + ".toml"), "--engine", "lanes"};
    fs::remove_all("run");
    ASSERT_TRUE(succeeded(cli(line, config)));
    copy_over("run", "whole");
    const std::string kind = fs::exists(old / fixture / "batches") ? "batches" : "checkpoints";
    fs::remove_all("run/batches");
    copy_over(old / fixture / kind, "run/" + kind);
    EXPECT_TRUE(mentions(cli(line, config).err, {"from another run"})) << fixture << flags;
    EXPECT_TRUE(same_tables("whole", "run"));
  }
}

}  // namespace
}  // namespace eastsim::test
