// The run folder under faults.
#include <linux/capability.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

const std::string kRun =
    "quench --eps 0.2,0.1 --sites 512 --replicas 30 --backend cpu --no-plot --out ";
const fs::path kFixtures = fs::path(EASTSIM_SOURCE) / "tests/fixtures/format-1";

class RunFolder : public InScratchFolder {
 protected:
  static void edit_manifest(const std::string& from, const std::string& to) {
    std::string text = read_file("run/manifest.json");
    write_file("run/manifest.json", text.replace(text.find(from), from.size(), to));
  }
};

TEST_F(RunFolder, DamagedBatchesAreNamedAndComputedAgain) {
  ASSERT_TRUE(succeeded(cli(kRun + "whole")));
  const std::vector<std::function<void(std::string&)>> injuries{
      [](std::string& bytes) { bytes.resize(bytes.size() / 2); },
      [](std::string& bytes) { bytes.clear(); },
      [](std::string& bytes) { bytes[bytes.size() - 100] ^= 1; },
      [](std::string& bytes) { bytes = read_file(files_in("whole", ".h5").back()); }};
  for (const auto& injure : injuries) {
    fs::remove_all("run");
    fs::copy("whole", "run", fs::copy_options::recursive);
    const fs::path batch = files_in("run", ".h5").front();
    std::string bytes = read_file(batch);
    injure(bytes);
    write_file(batch, bytes);
    EXPECT_TRUE(mentions(cli("status run").out, {batch, "damaged"}));
    EXPECT_TRUE(mentions(cli("report run --no-plot").err, {batch, "damaged"}));
    EXPECT_FALSE(same_tables("whole", "run"));
    EXPECT_TRUE(mentions(cli(kRun + "run").err, {batch, "damaged"}));
    EXPECT_TRUE(same_tables("whole", "run"));
  }
}

TEST_F(RunFolder, ADamagedCheckpointIsNamedAndComputedAgain) {
  const std::string line =
      "equilibrium --eps 0.1 --sites 8192 --t-max 4e6 --replicas 1 --engine lanes --backend cpu "
      "--no-plot --out ";
  ASSERT_TRUE(succeeded(cli(line + "whole")));
  wait_until([&] {
    return cli(line + "run --time-limit 0.1s").code != 75 ||
           !files_in("run", ".checkpoint").empty();
  });
  const fs::path checkpoint = files_in("run", ".checkpoint").at(0);
  std::string bytes = read_file(checkpoint);
  bytes[700] ^= 4;
  write_file(checkpoint, bytes);
  EXPECT_TRUE(mentions(cli(line + "run").err, {checkpoint, "checksum"}));
  EXPECT_TRUE(same_tables("whole", "run"));
}

// A limit on the size of files makes a write fail part of the way through, as a full disk does.
TEST_F(RunFolder, AFullDiskIsAClearErrorAndTheRunGoesOnLater) {
  ASSERT_TRUE(succeeded(cli(kRun + "whole")));
  for (const rlim_t bytes : {300, 2000, 40'000}) {
    fs::remove_all("run");
    const Finished finished = run({command(EASTSIM_PROGRAM, kRun + "run"), {}, [bytes] {
                                     const rlimit limit{bytes, bytes};
                                     setrlimit(RLIMIT_FSIZE, &limit);
                                   }});
    EXPECT_EQ(finished.code, 1);
    EXPECT_TRUE(mentions(finished.err, {"cannot write 'run/", "File too large"}));
    EXPECT_TRUE(files_in("run", ".eastsim-partial").empty());
    EXPECT_TRUE(succeeded(cli(kRun + "run")));
    EXPECT_TRUE(same_tables("whole", "run"));
  }
}

TEST_F(RunFolder, AnUnwritableFolderIsAClearError) {
  const Launch launch{command(EASTSIM_PROGRAM, kRun + "run"), {}, [] {
                        // Root would otherwise write anywhere.
                        prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE);
                      }};
  make_folder("run");
  fs::permissions("run", fs::perms::owner_read | fs::perms::owner_exec);
  const Finished finished = run(launch);
  fs::permissions("run", fs::perms::owner_all);
  EXPECT_EQ(finished.code, 1);
  EXPECT_TRUE(mentions(finished.err, {"'run'", "Permission denied"}));
  EXPECT_TRUE(succeeded(run(launch)));
}

TEST_F(RunFolder, LogsAndHiddenFilesAreLeftAlone) {
  const Words names{"slurm-12.out", "job.log", "job.err", "job.o345", ".snakemake_timestamp"};
  make_folder("run");
  for (const std::string& name : names) write_file("run/" + name, name);
  EXPECT_TRUE(succeeded(cli(kRun + "run")));
  for (const std::string& name : names) EXPECT_EQ(read_file("run/" + name), name);
}

TEST_F(RunFolder, ANewerFormatIsRefusedByName) {
  ASSERT_TRUE(succeeded(cli(kRun + "run")));
  edit_manifest("\"format_version\": 2", "\"format_version\": 99");
  for (const std::string& line :
       Words{kRun + "run", "status run", "report run", "merge run --out m"}) {
    EXPECT_TRUE(refused(cli(line), {"format version 99"}));
  }
}

TEST_F(RunFolder, ReplicasOfAnotherEngineVersionAreReadButNeverMixed) {
  ASSERT_TRUE(succeeded(cli(kRun + "run")));
  ASSERT_TRUE(succeeded(cli(kRun + "other --seed 2")));
  edit_manifest("\"engine_version\": 1", "\"engine_version\": 0");
  EXPECT_TRUE(succeeded(cli("report run --no-plot")));
  EXPECT_TRUE(refused(cli(kRun + "run"), {"engine version"}));
  EXPECT_TRUE(refused(cli("merge run other --out m"), {"engine version"}));
}

TEST_F(RunFolder, AParameterThatTheManifestLacksHasItsValueWhenAbsent) {
  ASSERT_TRUE(succeeded(cli(kRun + "whole")));
  fs::copy("whole", "run", fs::copy_options::recursive);
  edit_manifest("\"max-length\": 32,", "");
  EXPECT_TRUE(succeeded(cli(kRun + "run")));
  EXPECT_TRUE(same_tables("whole", "run"));
}

TEST_F(RunFolder, ThePythonExampleGetsTheTableFromTheTallies) {
  const Finished finished =
      run({{"/usr/bin/python3", EASTSIM_SOURCE "/examples/load.py", kFixtures / "equilibrium"}});
  ASSERT_TRUE(succeeded(finished));
  const Words words = command("", finished.out.substr(finished.out.rfind("table")));
  EXPECT_EQ(words.at(2) + '\n', words.at(4));
  EXPECT_NEAR(std::stod(words.at(4)),
              parse_table(read_file(kFixtures / "equilibrium/relaxation.csv")).numbers("P1").back(),
              1e-8);
}

}  // namespace
}  // namespace eastsim::test
