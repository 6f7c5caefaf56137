// Nothing about how a replica is run may change a bit of it.
#include <fmt/format.h>

#include "cpu/vector_targets.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

const Words kChainEngines{"tree", "lanes", "zones --zone-states 50"};

const std::vector<std::pair<std::string, Words>> kSimulations{
    {"equilibrium --eps 0.6,0.1 --sites 700 --t-max 300 --replicas 40", kChainEngines},
    {"equilibrium --eps 0.3 --sites 40000 --t-max 100 --replicas 1", kChainEngines},
    {"quench --eps 0,0.01 --sites 5000 --t-max 1e4 --waiting-times 1,50 --replicas 9",
     kChainEngines},
    {"cooling --rates 0.01,1e-4 --steps 3 --reheat --sites 300 --replicas 4", kChainEngines},
    {"equilibrium --eps 0.3 --sites 130 --t-max 30 --max-distance 65 --save-spins --replicas 4",
     kChainEngines},
    {"passage --eps 0.4 --distances 3,70 --replicas 30", kChainEngines},
    {"history --eps 0.3 --sites 300 --t-max 100 --replicas 5", {"tree", "lanes"}},
    {"quench --right-weight 0.4 --dimension 3 --sites 11 --eps 0.2 --t-max 30 --replicas 5",
     {"tree", "lists"}},
    {"equilibrium --threshold 2 --dimension 2 --sites 70 --eps 1 --t-max 30 --max-distance 20 "
     "--replicas 5",
     {"tree", "lists"}},
    {"quench --softness 1e-3 --eps 0,0.05 --sites 900 --t-max 3000 --waiting-times 9 --replicas 5",
     {"zones --zone-states 50", "folds"}},
    {"equilibrium --dimension 3 --facilitation any --sites 11 --eps 0.05 --max-distance 5 "
     "--save-spins --replicas 5",
     {"folds"}},
    {"superdomain --size 3000 --ratio 1,2 --dr 0.5,2 --replicas 6", {"tree"}}};

using Reproducibility = InScratchFolder;

TEST_F(Reproducibility, TablesAreTheSameForEveryThreadCountAndVectorWidth) {
  for (const auto& [simulation, engines] : kSimulations) {
    for (const std::string& engine : engines) {
      const std::string line =
          fmt::format("{} --engine {} --backend cpu --no-plot", simulation, engine);
      SCOPED_TRACE(line);
      fs::remove_all("usual");
      ASSERT_TRUE(succeeded(cli(line + " --threads 1 --out usual")));
      unsigned threads = 1;
      for (const std::string& target : cpu::vector_targets()) {
        threads = 2 * threads - threads / 2;
        fs::remove_all("other");
        ASSERT_TRUE(succeeded(run(
            {command(EASTSIM_PROGRAM, fmt::format("{} --threads {} --out other", line, threads)),
             {{"EASTSIM_VECTOR", target}}})));
        EXPECT_TRUE(same_tables("usual", "other")) << target << " on " << threads << " threads";
      }
    }
  }
}

TEST_F(Reproducibility, APointDependsOnItsValueAndTheSeedAndNotOnItsPlace) {
  const auto rows = [](const std::string& flags, const std::string& out) {
    EXPECT_TRUE(
        succeeded(cli("equilibrium --sites 200 --t-max 30 --no-plot --out " + out + flags)));
    return parse_table(read_file(out + "/relaxation.csv")).where("eps", 0.2).csv();
  };
  const std::string alone = rows(" --eps 0.2", "alone");
  EXPECT_EQ(rows(" --eps 0.5,0.1,0.2", "third"), alone);
  EXPECT_NE(rows(" --eps 0.2 --seed 2", "other"), alone);
}

TEST(Pausing, ChangesNothingOnAnyNumberOfThreads) {
  for (const auto& [line, engines] : std::vector<std::pair<std::string, Words>>{
           {"equilibrium --eps 0.3 --sites 30000 --times 1,200", {"tree", "lanes", "zones"}},
           {"equilibrium --eps 0.2 --softness 0.01 --sites 30000 --times 1,300",
            {"zones", "folds"}},
           {"history --eps 0.3 --sites 20000 --t-max 200", {"tree", "lanes"}},
           {"history --model fa --eps 0.3 --sites 20000 --t-max 200", {"tree", "lists"}},
           {"equilibrium --dimension 2 --threshold 2 --eps 1 --times 1,200", {"tree", "lists"}}}) {
    for (const std::string& engine : engines) {
      const std::vector<Point> points = points_for(fmt::format("{} --engine {}", line, engine));
      std::vector<Replica> straight = started(points, 2);
      finish(*engine_named(engine).on_cpu(), straight);
      std::vector<Replica> paused = started(points, 2);
      unsigned pauses = 0;
      for (Replica& replica : paused) {
        for (; !replica.done(); ++pauses) {
          engine_named(engine).on_cpu()->advance(std::vector{&replica}, {{}, 1 + pauses % 4});
        }
      }
      EXPECT_GT(pauses, 2U);
      EXPECT_TRUE(same_states(straight, paused)) << line;
    }
  }
}

}  // namespace
}  // namespace eastsim::test
