// The names that scripts rely on, and the answers to bad input.
#include <sys/resource.h>

#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using Commands = InScratchFolder;

TEST_F(Commands, SimulationsKeepTheirTablesAndColumns) {
  const std::map<std::string, std::map<std::string, std::string>> promised{
      {"quench --eps 0.1 --sites 64 --nu-max 1 --waiting-times 1 --max-length 4",
       {{"density", "eps,t,nu,density,density_err,mean_length,mean_length_err,mean_length_theory"},
        {"domains", "eps,t,d,P,P_err,P_theory"},
        {"twotime", "eps,tw,t,C,C_err,C_theory"}}},
      {"equilibrium --temperature 1,1.5,2,3 --sites 999 --per-decade 6",
       {{"relaxation",
         "eps,t,t_scaled,C,C_err,P1,P1_err,P0,P0_err,density,density_err,chi4,chi4_err"},
        {"summary", "eps,T,tau,tau_err,stretch,stretch_err"},
        {"fit", "a,a_err,b,b_err,c,c_err,c_paper,c_proved"}}},
      {"passage --eps 0.5 --distances 9,99 --flip both",
       {{"passage",
         "eps,flip,d,d_scaled,samples,censored,mean,mean_err,mean_log,mean_log_err,sd_log,tau_"
         "scaled"},
        {"front", "eps,flip,velocity,velocity_err"}}},
      {"history --eps 0.3 --sites 64 --window 9 --t-min 1 --t-max 9 --intervals 2",
       {{"history", "eps,t_start,t_end,site,magnetization,persistent"},
        {"mobility", "eps,t,m,P,P_err"}}},
      {"superdomain --size 1000 --ratio 1,2 --dr-max 1",
       {{"superdomain",
         "ratio,dr,P1,P1_err,P0,P0_err,mean_length,mean_length_err,response,response_err"},
        {"lengths", "ratio,dr,length,P,P_err,P_theory"}}}};
  for (const auto& [line, tables] : promised) {
    fs::remove_all("run");
    const Finished finished = cli(line + " --replicas 20 --quiet --no-plot --out run");
    ASSERT_TRUE(succeeded(finished));
    EXPECT_EQ(finished.err, "");
    for (const auto& [name, header] : tables) {
      const std::string csv = read_file("run/" + name + ".csv");
      EXPECT_TRUE(csv.starts_with(header)) << name;
      EXPECT_FALSE(parse_table(csv).rows.empty()) << name;
      EXPECT_EQ(csv.find("nan"), std::string::npos) << name;
    }
  }
}

TEST_F(Commands, ValuesComeBackAsTheyWereGiven) {
  ASSERT_TRUE(
      succeeded(cli("equilibrium --temperature 0.5,0.36666666666666664,1234.56789 --times "
                    "0.1,3.1622776601683795 --sites 99 --no-plot --out run")));
  for (const bool is_again : {false, true}) {
    EXPECT_EQ(parse_table(read_file("run/summary.csv")).numbers("T"),
              (std::vector{0.5, 0.36666666666666664, 1234.56789}))
        << is_again;
    EXPECT_EQ(parse_table(read_file("run/relaxation.csv")).number(1, "t"), 3.1622776601683795);
    ASSERT_TRUE(succeeded(cli("report run --no-plot")));
  }
  EXPECT_EQ(parse_table(cli("theory gap --eps 0.30000000000000004 --sites 1").out).number(0, "eps"),
            0.1 + 0.2);
}

TEST_F(Commands, ALoneCommaAfterZeroIsNamed) {
  EXPECT_TRUE(refused(cli("equilibrium --eps 0,3 --dry-run"), {"--eps"}));
  EXPECT_TRUE(mentions(cli("quench --eps 0,3 --dry-run").err, {"two values", "0.3"}));
  EXPECT_EQ(cli("quench --eps 0,3.0 --waiting-times 0,3 --dry-run").err, "");
}

TEST_F(Commands, TheoryKeepsItsColumns) {
  for (const auto& [line, start] : std::map<std::string, std::string>{
           {"coarsening --stages 1", "n,d,P\n0,1,0.5\n"},
           {"coarsening --stages 1 --eps0 0.5 --means", "n,mean_length,mean_scaled\n0,3,"},
           {"scaling --x 2", "x,P\n2,0.5\n"},
           {"barrier --distances 010", "d,height\n10,5\n"},
           {"reach --heights 2", "h,k,length\n2,1,2\n2,2,3\n"},
           {"passage --eps 0.5 --distances 2 --flip down", "eps,flip,d,mean\n0.5,down,2,5\n"},
           {"gap --eps 0.5 --sites 1", "eps,sites,gap\n0.5,1,1.5\n"},
           {"ring --eps 1 --sites 2 --times 0",
            "eps,t,density,C,P1,P0\n1,0,0.666666666667,1,1,1\n"}}) {
    EXPECT_EQ(cli("theory " + line).out.substr(0, start.size()), start);
  }
}

TEST_F(Commands, BadValuesAreRefusedInOneLineWithNothingWritten) {
  const std::string ring = "equilibrium --out run --eps 0.3 ";
  for (const auto& [line, parts] : std::vector<std::pair<std::string, Words>>{
           {"equilibrium --out run", {"--eps"}},
           {"equilibrium --eps 0.3", {"--out"}},
           {"equilibrium --out run --eps abc", {"--eps", "1e-12 to 100"}},
           {"equilibrium --out run --eps nan", {"--eps"}},
           {"quench --out run --eps 0,001", {"--eps", "decimal comma", "'0.001'"}},
           {ring + "--times 1,000", {"--times", "'1.000 or 1000'"}},
           {"equilibrium --out run --eps 0.2:0.8:900 --times 1..90000 --sites 8 --replicas 1",
            {"--eps", "--times"}},
           {"quench --out run --eps 0.2:0.8:900 --max-length 60000", {"--max-length"}},
           {"theory ring --eps 0.2:0.8:900 --sites 4 --times 1..90000", {"--eps", "--times"}},
           {"equilibrium --out run --eps 0", {"--eps"}},
           {"equilibrium --out run --eps 0.3,0.3", {"--eps", "twice"}},
           {"equilibrium --out run --eps 0.3 0.1", {"0.1"}},
           {"equilibrium --out run --temperature -1", {"--temperature"}},
           {ring + "--temperature 1", {"--eps", "--temperature"}},
           {ring + "--replicas -1", {"--replicas"}},
           {ring + "--replicas 0", {"--replicas"}},
           {ring + "--replicas 2.5", {"--replicas"}},
           {ring + "--replicas", {"--replicas"}},
           {ring + "--replcas 4", {"--replicas"}},
           {ring + "--sites 1", {"--sites", "2 to 1e+17"}},
           {ring + "--sites 67108865", {"--sites", "beyond"}},
           {ring + "--sites 2^27", {"--sites"}},
           {ring + "--seed -1", {"--seed"}},
           {ring + "--seed 2^64", {"--seed"}},
           {ring + "--threads 0", {"--threads"}},
           {ring + "--t-max 1e25", {"--t-max"}},
           {ring + "--t-max 1e17 --engine lanes", {"--t-max", "--engine zones"}},
           {ring + "--times 1e17 --engine tree", {"--times", "--engine zones"}},
           {"quench --out run --eps 1e-4 --nu-max 5 --engine tree", {"--nu-max", "--engine zones"}},
           {"passage --out run --eps 0.1 --distances 3 --t-max 1e17 --engine lanes", {"--t-max"}},
           {"history --out run --eps 0.1 --t-max 1e17", {"--t-max"}},
           {ring + "--zone-states 15", {"--zone-states", "16 to 2048"}},
           {ring + "--zone-states 2049", {"--zone-states"}},
           {ring + "--zone-states 64 --engine lanes", {"--zone-states", "lanes"}},
           {"history --out run --eps 0.1 --engine zones", {"--engine zones", "history"}},
           {"history --out run --eps 0.1 --zone-states 64", {"--zone-states"}},
           {"superdomain --out run --engine zones", {"--engine zones", "superdomains"}},
           {ring + "--t-max 1,2", {"--t-max"}},
           {ring + "--times 1 --t-max 2", {"--times", "--t-max"}},
           {ring + "--engine fast", {"--engine", "tree"}},
           {ring + "--backend gpu", {"--backend", "cuda"}},
           {ring + "--shard 3/3", {"--shard"}},
           {ring + "--time-limit soon", {"--time-limit"}},
           {"quench --out run --eps 1e-4 --nu-max 9", {"--nu-max"}},
           {"quench --out run --eps 0.1 --t-max 5 --waiting-times 6", {"--waiting-times"}},
           {"passage --out run --eps 0.1 --distances 100001", {"--distances"}},
           {"history --out run --eps 0.1 --sites 10 --window 11", {"--window"}},
           {"protocol --out run --stage-eps 0.1,0.2 --stage-durations 5",
            {"--stage-eps", "--stage-durations", "equal"}},
           {"protocol --out run --stage-eps 0.1 --stage-durations 0", {"--stage-durations"}},
           {"protocol --out run --stage-eps 0.1 --stage-durations 5 --times 6", {"--times"}},
           {"cooling --out run --rates 0", {"--rates"}},
           {"cooling --out run --rates 1e-3 --from-temperature 1 --to-temperature 2",
            {"--to-temperature", "below"}},
           {"cooling --out run --rates 1e-3,1e-4,1e-5 --from-temperature 1,2",
            {"--from-temperature", "3 values of --rates"}},
           {ring + "--sites 9 --max-distance 5", {"--max-distance", "half"}},
           {ring + "--sites 2^20 --replicas 1e9 --save-spins", {"--save-spins", "free"}},
           {ring + "--model fa --engine lanes", {"--engine lanes", "--model"}},
           {ring + "--dimension 2 --engine zones", {"--engine zones", "--dimension"}},
           {ring + "--dimension 2 --t-max 1e17", {"--t-max", "East chain"}},
           {ring + "--softness 1 --t-max 1e25", {"--t-max", "East chain with no softness"}},
           {ring + "--model east --right-weight 0.5", {"--model", "--right-weight"}},
           {ring + "--dimension 3 --sites 407", {"--sites", "--dimension", "limit"}},
           {"history --out run --eps 0.3 --dimension 2", {"--dimension"}},
           {"passage --out run --eps 0.3 --distances 2 --model fa", {"passage", "--model"}},
           {"superdomain --out run --softness 1", {"superdomain", "--softness"}},
           {"theory ring --eps 0.1 --sites 5 --dimension 2 --times 1", {"--sites", "--dimension"}},
           {"export run --out run.h5", {"not a run folder"}},
           {"superdomain --out run --size 100 --dr 50", {"--dr", "too few"}},
           {"superdomain --out run --size 1e9", {"--size"}},
           {"theory coarsening --stages 60", {"--stages"}},
           {"theory coarsening --stages 2 --a 2.5", {"--a"}},
           {"theory passage --eps 0.1 --distances 40", {"--distances"}},
           {"theory gap --eps 0.1 --sites 40", {"--sites"}},
           {"theory ring --eps 0.1 --sites 40 --times 1", {"--sites"}},
           {"paper --out run --scale huge", {"--scale"}},
           {"status run", {"'run'"}},
           {"report run", {"'run'"}},
           {"equilibrum", {"'equilibrium'"}}}) {
    EXPECT_TRUE(refused(cli(line), parts)) << line;
    EXPECT_TRUE(fs::is_empty(".")) << line;
  }
}

TEST_F(Commands, AFolderThatHoldsSomethingElseIsLeftAlone) {
  make_folder("thesis");
  write_file("thesis/summary.csv", "mine");
  for (const std::string line : {"equilibrium --eps 0.5", "paper"}) {
    EXPECT_TRUE(refused(cli(line + " --out thesis"), {"thesis", "something else"}));
    EXPECT_TRUE(refused(cli(line + " --out thesis/summary.csv"), {"is a file"}));
  }
  EXPECT_EQ(std::distance(fs::directory_iterator("thesis"), {}), 1);
  EXPECT_EQ(read_file("thesis/summary.csv"), "mine");
}

TEST_F(Commands, ZeroAndOneStayAList) {
  EXPECT_TRUE(mentions(cli("quench --eps 0,1 --dry-run").out, {"eps=0 ", "eps=1 "}));
}

TEST_F(Commands, AnalysisNeedsMemoryForOnePoint) {
  ASSERT_TRUE(
      succeeded(cli("quench --eps 0.2:0.8:30 --times 1..40 --max-length 1000 --sites 8 --replicas "
                    "1 --no-plot --out run")));
  // Held at once, the 1.2 million rows would take 350 MB.
  EXPECT_TRUE(succeeded(run({command(EASTSIM_PLAIN_PROGRAM, "report run --no-plot"), {}, [] {
                               const rlimit limit{150 << 20, 150 << 20};
                               setrlimit(RLIMIT_DATA, &limit);
                             }})));
}

TEST_F(Commands, ADryRunEstimatesAndWritesNothing) {
  const Finished plan = cli("equilibrium --eps 0.3,0.005 --sites 2^26 --out run --dry-run");
  EXPECT_TRUE(succeeded(plan));
  EXPECT_TRUE(mentions(plan.out, {"eps=0.005", "memory", "on disk", "more than a day"}));
  EXPECT_TRUE(fs::is_empty("."));
}

TEST_F(Commands, ARequestOfMoreThanADaySaysSoFirst) {
  const Finished finished =
      cli("passage --eps 0.005 --distances 1e4 --quiet --time-limit 0.1s --out run");
  EXPECT_EQ(finished.code, 75);
  EXPECT_TRUE(finished.err.starts_with("warning: this would run for more than a day: about"));
}

TEST_F(Commands, CompareTakesOnlyRunsThatBelongTogether) {
  ASSERT_TRUE(succeeded(cli("equilibrium --eps 0.2 --sites 512 --replicas 4 --no-plot --out e")));
  ASSERT_TRUE(succeeded(cli("passage --eps 0.2 --distances 1..8 --no-plot --out p")));
  ASSERT_TRUE(succeeded(cli("passage --eps 0.3 --distances 1..8 --no-plot --out warm")));
  ASSERT_TRUE(succeeded(cli("superdomain --size 1e4 --replicas 4 --no-plot --out s")));
  const std::string line = "compare --equilibrium e --superdomain s --out c --passage ";
  EXPECT_TRUE(refused(cli(line + "warm"), {"eps", "0.2", "0.3"}));
  EXPECT_TRUE(refused(cli(line + "s"), {"--passage", "superdomain"}));
  EXPECT_FALSE(fs::exists("c"));
  ASSERT_TRUE(succeeded(cli(line + "p")));
  const Table row = parse_table(read_file("c/comparison.csv")).where("t", 100.0);
  EXPECT_LT(row.number(0, "P1_down_log"), row.number(0, "P1_up_mean"));
  EXPECT_TRUE(fs::exists("c/comparison.png"));
}

TEST_F(Commands, EveryCommandHasHelp) {
  const Words names = command_names();
  for (const std::string& name : names) {
    EXPECT_TRUE(mentions(cli(name + " --help").out, {"Usage: eastsim " + name}));
  }
  EXPECT_EQ(names.size(), 25U);
}

TEST_F(Commands, SelftestPasses) {
  const Finished finished = cli("selftest");
  EXPECT_TRUE(succeeded(finished));
  EXPECT_TRUE(
      mentions(finished.out, {"ok      cpu portable: lanes", "ok      cpu portable: zones"}));
}

TEST_F(Commands, BenchKeepsFlipsAndEventsApart) {
  const Finished finished = cli("bench --json --rounds 1 --only superdomains");
  EXPECT_TRUE(succeeded(finished));
  EXPECT_TRUE(mentions(finished.out, {"\"ns_per_flip\": null", "ns_per_event", "priority queue"}));
}

TEST_F(Commands, ABuildWithoutCudaOrMpiSaysSoAndGivesTheSameTables) {
  const std::string line = "equilibrium --eps 0.3 --sites 100 --no-plot --out ";
  EXPECT_TRUE(refused(run({command(EASTSIM_PLAIN_PROGRAM, line + "a --backend cuda")}),
                      {"--backend cuda", "built without CUDA"}));
  EXPECT_TRUE(
      refused(run({command(EASTSIM_PLAIN_PROGRAM, line + "a"), {{"OMPI_COMM_WORLD_SIZE", "2"}}}),
              {"built without MPI"}));
  ASSERT_TRUE(succeeded(run({command(EASTSIM_PLAIN_PROGRAM, line + "a")})));
  ASSERT_TRUE(succeeded(cli(line + "b --backend cpu")));
  EXPECT_TRUE(same_tables("a", "b"));
}

TEST_F(Commands, HelpBeginsWithWhatIsRequiredAndEndsWithAnExampleThatIsAccepted) {
  for (const std::string& name : command_names()) {
    const std::string help = cli(name + " --help").out;
    const std::string example(trimmed(help.substr(help.rfind("\n  eastsim ") + 11)));
    EXPECT_TRUE(example.starts_with(name)) << help;
    if (help.find("Required:") != std::string::npos) {
      EXPECT_LT(help.find("Required:"), help.find("\n  --")) << help;
    }
    if (help.find("--dry-run") != std::string::npos ||
        (name.starts_with("theory") && name != "theory activity")) {
      EXPECT_TRUE(succeeded(cli(example + (name.starts_with("theory") ? "" : " --dry-run"))))
          << example;
    }
  }
}

TEST_F(Commands, BenchTakesThreadsAndListsItsTasks) {
  EXPECT_TRUE(refused(cli("bench --only nothing"),
                      {"'nothing'", "'equilibrium eps=0.3'", "'passage eps=0.02 d=24'"}));
  EXPECT_TRUE(mentions(cli("bench --rounds 1 --only superdomains --threads 2").out,
                       {"use 2 threads", "priority queue"}));
}

// An East ring in equilibrium has 2 c^2 flips for each site and unit of time, where c is 1/11.
TEST_F(Commands, ARunAndItsStatusGiveItsTimeEventsAndFlips) {
  const std::string line =
      "equilibrium --eps 0.1 --sites 1e6 --times 1 --no-plot --out run --replicas ";
  const auto flips_in = [](const std::string& text) {
    return std::stod(text.substr(text.find("for about ") + 10));
  };
  const Finished first = cli(line + "4");
  EXPECT_TRUE(mentions(first.err, {"The replicas took", "events (", "a second"}));
  EXPECT_NEAR(flips_in(first.err), 4e6 * 2 / 121, 700);
  ASSERT_TRUE(succeeded(cli(line + "12")));
  const std::string status = cli("status run").out;
  EXPECT_TRUE(mentions(status, {"in 2 commands"}));
  EXPECT_NEAR(flips_in(status), 12e6 * 2 / 121, 2000);
}

TEST_F(Commands, ExportToCsvHasEachReplicasOwnValues) {
  for (const auto& [line, table, time, column, own] : std::vector<std::array<std::string, 5>>{
           {"equilibrium --eps 0.3 --sites 99 --times 5", "relaxation", "t", "P", "P"},
           {"cooling --rates 0.1 --steps 1 --sweep sites=99", "cooling", "t", "density", "density"},
           {"trajectory --eps 0.3 --sites 99 --t-max 5", "summary", "t", "flips_mean", "flips"},
           {"passage --eps 0.3 --distances 3 --flip up", "passage", "d", "mean", "t"},
           {"superdomain --size 999 --dr 1", "superdomain", "dr", "P1", "P1"}}) {
    fs::remove_all("run");
    ASSERT_TRUE(succeeded(cli(line + " --replicas 5 --seed 7 --no-plot --out run")));
    ASSERT_TRUE(succeeded(cli("export run --out run/all.CSV")));
    const Table means = parse_table(read_file("run/" + table + ".csv"));
    const Table rows = parse_table(read_file("run/all.CSV")).where(time, means.number(0, time));
    EXPECT_EQ(rows.numbers("replica"), (std::vector<double>{0, 1, 2, 3, 4})) << line;
    EXPECT_EQ(rows.number(0, "seed"), 7);
    const std::vector<double> values = rows.numbers(own);
    EXPECT_NEAR(std::accumulate(values.begin(), values.end(), 0.0) / 5 / means.number(0, column), 1,
                1e-10)
        << line;
  }
  EXPECT_TRUE(refused(cli("export run --unpack --out other.csv"), {"--unpack", ".h5"}));
}

}  // namespace
}  // namespace eastsim::test
