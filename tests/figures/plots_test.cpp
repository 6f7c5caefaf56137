#include <sys/resource.h>

#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using Plots = InScratchFolder;

const std::string kPlotted = "equilibrium --eps 0.5,0.3 --sites 100 --replicas 4 --out";

testing::AssertionResult is_drawn(const fs::path& figure) {
  const std::string name = figure.string();
  return testing::AssertionResult(fs::exists(name + ".png") && fs::exists(name + ".pdf") &&
                                  read_file(name + ".png").starts_with("\x89PNG") &&
                                  read_file(name + ".pdf").ends_with("%%EOF\n"))
         << name;
}

TEST_F(Plots, EverySimulationDrawsItsFiguresEvenFromThinData) {
  for (const auto& [line, figures] : std::vector<std::pair<std::string, Words>>{
           {"quench --eps 0.1 --sites 300 --waiting-times 1",
            {"density", "staircase", "domains", "twotime", "response"}},
           {"equilibrium --model fa --dimension 2 --sites 30 --eps 0.2 --replicas 2",
            {"map", "relaxation"}},
           {"protocol --stage-eps 0.1,0.3 --stage-durations 9,9 --sites 99",
            {"protocol", "stages"}},
           {"cooling --rates 1e-3,1e-4 --reheat --sites 99 --replicas 4",
            {"cooling", "heat_capacity", "fictive"}},
           {"equilibrium --eps 0.5,0.3 --sites 99 --max-distance 20",
            {"spatial", "structure", "xi4", "length"}},
           {"quench --eps 0 --sites 2 --times 1 --replicas 1", {"density", "domains"}},
           {"equilibrium --eps 0.3:0.9:12 --sites 100", {"relaxation", "chi4", "tau"}},
           {"equilibrium --eps 100 --sites 2 --times 1 --replicas 1", {"relaxation"}},
           {"passage --eps 0.3 --distances 1 --flip up", {"passage"}},
           {"history --eps 0.3,0.5 --sites 100", {"history", "history-2", "mobility"}},
           {"superdomain --size 1e4 --replicas 2", {"superdomain", "lengths", "cascade"}}}) {
    fs::remove_all("run");
    const Finished finished = cli(line + " --out run");
    EXPECT_TRUE(succeeded(finished));
    EXPECT_FALSE(mentions(finished.err, {"gnuplot"})) << line;
    for (const std::string& figure : figures) EXPECT_TRUE(is_drawn("run/" + figure)) << line;
  }
}

TEST_F(Plots, AFoldersNameIsOnlyText) {
  const std::string name = "a'\"; `touch ran` $(touch ran) @x \\ é\nsystem('touch ran')";
  ASSERT_TRUE(succeeded(cli(kPlotted, {name})));
  EXPECT_TRUE(is_drawn(name + "/relaxation"));
  EXPECT_FALSE(fs::exists("ran") || fs::exists(name + "/ran"));
  for (const fs::path& script : files_in(name, ".gp")) {
    EXPECT_FALSE(mentions(read_file(script), {"touch"}));
  }
}

TEST_F(Plots, WithoutGnuplotTheRunSucceedsAndTheScriptsWorkLater) {
  const Finished finished =
      run({command(EASTSIM_PROGRAM, kPlotted + " run"), {{"PATH", "/nowhere"}}});
  EXPECT_TRUE(succeeded(finished));
  EXPECT_TRUE(mentions(finished.err, {"gnuplot was not found", "gnuplot *.gp"}));
  EXPECT_FALSE(is_drawn("run/relaxation"));
  fs::current_path("run");
  EXPECT_TRUE(succeeded(run({{"gnuplot", "chi4.gp", "relaxation.gp"}})));
  EXPECT_TRUE(is_drawn("relaxation"));
}

TEST_F(Plots, AnEditedScriptIsNeitherReplacedNorRun) {
  ASSERT_TRUE(succeeded(cli(kPlotted + " run")));
  const std::string edited = read_file("run/chi4.gp") + "system('touch ran')\n";
  write_file("run/chi4.gp", edited);
  EXPECT_TRUE(mentions(cli("report run").err, {"chi4.gp", "edited"}));
  EXPECT_EQ(read_file("run/chi4.gp"), edited);
  EXPECT_FALSE(fs::exists("run/ran"));
}

TEST_F(Plots, NeverOutliveTheTablesThatTheyShow) {
  const std::string more = "equilibrium --eps 0.5,0.3 --sites 100 --out run --replicas ";
  EXPECT_TRUE(mentions(cli(kPlotted + " run").out,
                       {"Plots", "relaxation, persistence, spectrum, chi4, tau"}));
  ASSERT_TRUE(succeeded(cli("report run --no-plot")));
  EXPECT_TRUE(is_drawn("run/relaxation")) << "the tables did not change";

  write_file("run/chi4.gp", read_file("run/chi4.gp") + "# mine\n");
  write_file("run/mine.png", "mine");
  EXPECT_TRUE(mentions(cli(more + "5 --no-plot").err, {"chi4.out-of-date.png"}));
  EXPECT_EQ(files_in("run", ".png"),
            (std::vector<fs::path>{"run/chi4.out-of-date.png", "run/mine.png"}));

  ASSERT_TRUE(succeeded(cli("report run")));
  EXPECT_TRUE(succeeded(run({command(EASTSIM_PROGRAM, more + "6"), {{"PATH", "/nowhere"}}})));
  EXPECT_FALSE(fs::exists("run/relaxation.png"));

  // The tables fit under this limit, and the pictures do not.
  ASSERT_TRUE(succeeded(cli("report run")));
  const Finished full = run({command(EASTSIM_PROGRAM, more + "7"), {}, [] {
                               const rlimit limit{16'000, 16'000};
                               setrlimit(RLIMIT_FSIZE, &limit);
                             }});
  EXPECT_TRUE(mentions(full.err, {"could not draw relaxation.gp"}));
  EXPECT_FALSE(fs::exists("run/relaxation.png") || fs::exists("run/relaxation.pdf"));
  EXPECT_TRUE(files_in("run", ".eastsim-partial").empty());
}

TEST_F(Plots, LargeSweepsTakeAColourBarAndDomainsThePlateaus) {
  ASSERT_TRUE(succeeded(cli("equilibrium --eps 0.9:0.4:12 --sites 100 --replicas 4 --out sweep")));
  EXPECT_TRUE(mentions(read_file("sweep/chi4.gp"), {"cbrange [0.4:0.9]", "filledcurves"}));
  ASSERT_TRUE(succeeded(cli("quench --eps 1e-4 --sites 999 --nu-max 2 --replicas 2 --out cold")));
  EXPECT_TRUE(mentions(read_file("cold/domains.gp"), {"} = 100'", "} = 10^{6}'"}));
}

TEST_F(Plots, ALongTableCostsTheOthersNoCurve) {
  ASSERT_TRUE(
      succeeded(cli("quench --eps 0.2,0.3,0.4 --times 1..9 --max-length 2^16 --sites 999 "
                    "--replicas 1 --out run")));
  EXPECT_TRUE(mentions(read_file("run/density.gp"), {"ε = 0.2", "ε = 0.3", "ε = 0.4"}));
}

TEST_F(Plots, ThePaperIsRedrawnAndItsClaimsAreTested) {
  const Finished finished = cli("paper --quiet --out paper");
  ASSERT_TRUE(succeeded(finished));
  EXPECT_EQ(finished.err, "");
  for (const std::string figure :
       {"fig1-barrier-paths", "fig2-domain-lengths", "fig3-passage-times",
        "fig4-scaled-passage-times", "fig5-cascade", "fig6-history", "fig7-superdomain-persistence",
        "fig8-comparison", "fig9-staircase", "fig10-ageing"}) {
    EXPECT_TRUE(is_drawn("paper/" + figure));
  }
  const std::string csv = read_file("paper/checks.csv");
  EXPECT_TRUE(csv.starts_with("claim,expected,measured,error,holds"));
  const Table checks = parse_table(csv);
  EXPECT_GE(checks.rows.size(), 12U);
  // The one claim of the paper's that is known to be wrong.
  const Table failing = checks.where("holds", "no");
  ASSERT_EQ(failing.rows.size(), 1U) << failing.csv();
  EXPECT_TRUE(mentions(failing.csv(), {"Without regeneration"}));
}

}  // namespace
}  // namespace eastsim::test
