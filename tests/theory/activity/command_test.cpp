#include <csignal>

#include "base/row.hpp"
#include "cpu/vector_targets.hpp"
#include "eastsim/eastsim.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using ActivityCommand = InScratchFolder;

const std::string kFewBiases = "theory activity --eps 0.5 --sites 6,16 --bias -0.1,0,0.02,0.5";

TEST_F(ActivityCommand, KeepsItsColumns) {
  for (const auto& [flags, start] : std::map<std::string, std::string>{
           {"--sites 1 --bias -0",
            "eps,sites,s,theta,activity,susceptibility,density,rate_function,method,bond\n1,1,0,0,"
            "1,1,0.5,0,exact,\n"},
           {"--sites 2 --bias 0 --profile", "eps,sites,s,site,density\n1,2,0,1,0.5\n1,2,0,2,0.5\n"},
           {"--sites 8 --transition", "eps,sites,s_c,susceptibility\n1,8,0.0"}}) {
    const Finished done = cli("theory activity --eps 1 " + flags);
    EXPECT_TRUE(succeeded(done));
    EXPECT_EQ(done.out.substr(0, start.size()), start);
  }
}

TEST_F(ActivityCommand, TakesNegativeRangesAndShowsEachBiasAsGiven) {
  const Finished done = cli(
      "theory activity --eps 0.5 --sites 5,100 --quiet --bias -1:-0.01:3,-0.30000000000000004,-1");
  EXPECT_EQ(done.err, "");
  const Table table = parse_table(done.out).where("sites", 5.0);
  EXPECT_EQ(table.numbers("s"), (std::vector<double>{-1, -0.1, -0.01, -0.30000000000000004, -1}));
  EXPECT_TRUE(mentions(cli("theory activity --eps 0.5 --sites 5 --bias -0,5").err, {"write -0.5"}));
}

TEST_F(ActivityCommand, TakesTheRoundingOfEvenStepsForZero) {
  const Finished done =
      cli("theory activity --eps 0.5 --sites 5 --bias -0.05,1.3877787807814457e-17,0.2");
  EXPECT_EQ(parse_table(done.out).numbers("s"), (std::vector<double>{-0.05, 0, 0.2}));
  EXPECT_TRUE(refused(cli("theory activity --eps 0.5 --sites 5 --bias 1e-13,0.2"), {"--bias"}));
}

TEST_F(ActivityCommand, EveryExactResultThatTakesEpsTakesTemperatures) {
  for (const std::string line : {"activity --sites 5 --bias 0.1", "gap --sites 3",
                                 "passage --distances 2 --flip up", "ring --sites 3 --times 1"}) {
    const Table by_eps = parse_table(cli("theory " + line + " --eps 0.135335283237").out);
    const Table by_temperature = parse_table(cli("theory " + line + " --temperature 0.5").out);
    EXPECT_EQ(by_temperature.number(0, "T"), 0.5) << line;
    EXPECT_EQ(with_columns(by_temperature, by_eps.columns).csv(), by_eps.csv());
    EXPECT_TRUE(refused(cli("theory " + line), {"--eps or --temperature"}));
  }
  const Finished done =
      cli("theory activity --temperature 0.7 --sites 30 --bias -0.1,3 --max-bond 6 --out run");
  EXPECT_TRUE(mentions(done.err, {"at T = 0.7,", "try --max-bond 32"}));
  EXPECT_TRUE(mentions(read_file("run/activity.gp"), {"T} = 0.7"}));
}

TEST_F(ActivityCommand, StatusAndReportReadItsFolder) {
  const std::string line =
      "theory activity --eps 0.25 --sites 30,4 --bias 3,-0.1 --max-bond 6 --out run";
  const std::string table = cli(line + " --no-plot").out;
  fs::remove("run/activity.csv");
  const Finished reported = cli("report run");
  EXPECT_TRUE(succeeded(reported));
  EXPECT_TRUE(mentions(reported.err, {"s = -0.1", "--max-bond 6"}));
  EXPECT_EQ(read_file("run/activity.csv"), table);
  EXPECT_TRUE(fs::exists("run/activity.png"));

  fs::remove("run/points/eps=0.25,sites=4,s=3.json");
  EXPECT_EQ(
      cli("status run --csv").out,
      "eps,sites,points,done,missing,unresolved,outdated\n0.25,4,2,1,1,0,0\n0.25,30,2,1,0,1,0\n");
  EXPECT_TRUE(mentions(cli("status run").out, {"2 of 4 points are done"}));
  EXPECT_TRUE(mentions(cli("report run --no-plot").err, {"3 of 4 points"}));
  EXPECT_TRUE(refused(cli("export run --out run.h5"), {"theory activity"}));
}

TEST_F(ActivityCommand, GivesTheSameBytesWithAnyThreadsVectorsAndOtherPoints) {
  for (const std::string flags : {" --sites 30,15 --method dmrg", " --sites 15 --method exact",
                                  " --sites 17 --boundary ring"}) {
    const std::string line = "theory activity --eps 1" + flags + " --bias ";
    const Finished one = cli(line + "-0.2,0.004,0.3 --threads 1");
    ASSERT_TRUE(succeeded(one));
    EXPECT_EQ(cli(line + "-0.2,0.004,0.3 --threads 5").out, one.out);
    EXPECT_EQ(parse_table(cli(line + "0.004").out).csv(),
              parse_table(one.out).where("s", 0.004).csv());
  }
  const Words dmrg =
      command(EASTSIM_PROGRAM, "theory activity --eps 0.5 --sites 30 --bias -0.2,0.004");
  const std::string widest = run({dmrg}).out;
  for (const std::string& target : cpu::vector_targets()) {
    EXPECT_EQ(run({dmrg, {{"EASTSIM_VECTOR", target}}}).out, widest) << target;
  }
}

TEST_F(ActivityCommand, RefusesBadInputWithNothingWritten) {
  for (const auto& [flags, parts] : std::vector<std::pair<std::string, Words>>{
           {"--sites 25 --bias 0.1 --method exact", {"--sites", "24"}},
           {"--sites 1001 --bias 0.1", {"--sites", "1000"}},
           {"--sites 10,25 --bias 0.1 --boundary ring", {"--sites", "24", "--boundary"}},
           {"--sites 1 --bias 0.1 --boundary ring", {"--sites"}},
           {"--sites 5 --dimension 2 --bias 0.1", {"--sites", "--dimension"}},
           {"--sites 8 --bias 0.1 --boundary ring --method dmrg", {"--method", "--boundary"}},
           {"--sites 3 --bias 0.1 --dimension 2 --method dmrg", {"--method", "--dimension"}},
           {"--sites 8 --bias -1000", {"--bias", "-100 to 20"}},
           {"--sites 8 --bias 1e-300", {"--bias"}},
           {"--sites 8 --bias -1:1:5", {"--bias", "span 0"}},
           {"--sites 8 --bias 0:1:5", {"--bias"}},
           {"--sites 8 --bias -0,05", {"--bias", "decimal comma", "'-0.05'"}},
           {"--sites 8", {"--bias", "--transition"}},
           {"--sites 8 --bias 0.1 --transition", {"--bias", "--transition"}},
           {"--sites 8 --profile --transition", {"--profile", "--transition"}},
           {"--sites 1000 --bias 1e-3:1:9999", {"--sites", "--bias"}},
           {"--sites 8 --bias 0.1 --tolerance 0", {"--tolerance"}},
           {"--sites 30 --bias 0.1 --model fa --threshold 2", {"--threshold", "--sites"}},
           {"--sites 8 --bias 0.1 --model fa --threshold 2 --method dmrg",
            {"--threshold", "--method"}},
           {"--sites 8 --bias 0.1 --model fa --right-weight 0.5", {"--model"}}}) {
    EXPECT_TRUE(refused(cli("theory activity --eps 0.3 --out run " + flags), parts)) << flags;
  }
  EXPECT_FALSE(fs::exists("run"));
}

TEST_F(ActivityCommand, APointThatMissesItsToleranceIsEmptyAndTheOthersStand) {
  const std::string line =
      "theory activity --eps 0.25 --sites 30 --bias -0.1,3 --out run --no-plot";
  const Finished short_of = cli(line + " --max-bond 6");
  EXPECT_EQ(short_of.code, 1);
  EXPECT_TRUE(mentions(short_of.err, {"warning", "s = -0.1", "--max-bond 6"}));
  EXPECT_TRUE(mentions(short_of.out, {"\n0.25,30,-0.1,,,,,,dmrg,6\n"}));
  EXPECT_LT(parse_table(short_of.out).number(1, "theta"), -0.24);
  EXPECT_EQ(files_in("run/points", ".json").size(), 1U);
  EXPECT_TRUE(succeeded(cli(line)));
  EXPECT_THROW(
      exact("activity", {{{"eps", {0.25}}, {"sites", {30}}, {"bias", {-0.1}}, {"max-bond", {6}}}}),
      Unresolved);
}

TEST_F(ActivityCommand, DrawsItsPlotsAndGathersTheCommandsOfAFolder) {
  const Finished sweep = cli("theory activity --eps 1 --sites 8,16 --bias 1e-3:1:12 --out run");
  ASSERT_TRUE(succeeded(sweep));
  EXPECT_EQ(read_file("run/activity.csv"), sweep.out);
  const Finished peaks = cli("theory activity --eps 1 --sites 8,16 --transition --out run");
  EXPECT_EQ(read_file("run/transition.csv"), peaks.out);
  EXPECT_EQ(read_file("run/activity.csv"), sweep.out);
  EXPECT_EQ(parse_table(read_file("run/profile.csv")).rows.size(), 12U * (8 + 16));
  for (const std::string name :
       {"activity", "susceptibility", "density", "rate_function", "transition", "profile"}) {
    EXPECT_TRUE(fs::exists("run/" + name + ".png") && fs::exists("run/" + name + ".pdf")) << name;
  }
}

TEST_F(ActivityCommand, ATorusHasItsSideInTablesAndItsSitesInPlots) {
  const Finished done =
      cli("theory activity --eps 0.5 --sites 3 --dimension 2 --bias 0.1,0.2 --out run");
  EXPECT_EQ(parse_table(done.out).number(0, "sites"), 3);
  EXPECT_TRUE(mentions(read_file("run/activity.gp"), {"N} = 9"}));
}

TEST_F(ActivityCommand, AFolderKeepsOnlyWhatServes) {
  const std::string line = kFewBiases + " --no-plot --out run";
  const std::string table = cli(line).out;
  const fs::path point = "run/points/eps=0.5,sites=16,s=0.02.json";
  const auto is_computed_again = [&](const std::string& flags) {
    const auto long_ago = fs::last_write_time(point) - std::chrono::hours(1);
    fs::last_write_time(point, long_ago);
    EXPECT_TRUE(succeeded(cli(line + flags)));
    return fs::last_write_time(point) != long_ago;
  };
  EXPECT_FALSE(is_computed_again(""));
  EXPECT_FALSE(is_computed_again(" --tolerance 1e-6"));
  EXPECT_EQ(read_file("run/activity.csv"), table);

  std::string text = read_file(point);
  text[text.find("\"flips\":") + 11] ^= 1;
  for (const std::string& damaged : {text, text.substr(0, 40), std::string()}) {
    write_file(point, damaged);
    const Finished mended = cli(line);
    EXPECT_TRUE(mentions(mended.err, {"s=0.02.json", "damaged"}));
    EXPECT_EQ(mended.out, table);
  }
  // As an older solver would have left it, with the checksum of the rest.
  text = read_file(point);
  text[text.find("\"solver_version\":") + 17] = '0';
  const std::size_t mark = text.find("\"checksum\"");
  text.replace(mark + 12, 16,
               digest(text.substr(0, mark) + text.substr(mark + 30, text.size() - mark - 31)));
  write_file(point, text);
  EXPECT_EQ(cli(line + " --quiet").err, "");
  EXPECT_NE(read_file(point), text);
  EXPECT_TRUE(is_computed_again(" --tolerance 1e-10"));
  EXPECT_TRUE(is_computed_again(" --method exact"));

  EXPECT_TRUE(refused(cli(line + " --model fa"), {"--out", "--right-weight"}));
  EXPECT_TRUE(refused(cli(line + " --boundary ring"), {"--out", "--boundary"}));
  EXPECT_TRUE(refused(cli(kFewBiases + " --out run/points"), {"--out"}));
}

TEST_F(ActivityCommand, AFolderThatNamesNoThresholdHasOneOfOne) {
  const std::string line = "theory activity --eps 0.5 --sites 6 --bias 0.1 --model fa --no-plot";
  ASSERT_TRUE(succeeded(cli(line + " --out one")));
  EXPECT_FALSE(mentions(read_file("one/model.json"), {"threshold"}));
  EXPECT_TRUE(succeeded(cli(line + " --threshold 1 --out one")));
  EXPECT_TRUE(refused(cli(line + " --threshold 2 --out one"), {"--threshold '1', not '2'"}));
  ASSERT_TRUE(succeeded(cli(line + " --threshold 2 --out two")));
  EXPECT_TRUE(refused(cli(line + " --out two"), {"--threshold '2', not '1'"}));
}

TEST_F(ActivityCommand, AnInterruptKeepsTheFinishedPoints) {
  const std::string line = "theory activity --eps 0.5 --sites 60 --bias -1:-0.01:40 --no-plot";
  Process process({command(EASTSIM_PROGRAM, line + " --threads 1 --out run"), {}, [] {
                     std::signal(SIGINT, SIG_DFL);
                   }});
  wait_until([] { return fs::exists("run/points") && !files_in("run/points", ".json").empty(); });
  process.signal(SIGINT);
  const Finished stopped = process.wait();
  EXPECT_EQ(stopped.code, 75);
  const std::size_t kept = files_in("run/points", ".json").size();
  EXPECT_LT(kept, 40U);
  EXPECT_EQ(parse_table(read_file("run/activity.csv")).rows.size(), kept);
  EXPECT_EQ(cli(line + " --out run").out, cli(line).out);
}

}  // namespace
}  // namespace eastsim::test
