// What a request is said to need, and what it is refused for.
#include <cmath>

#include "plan/planning.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using Estimates = InScratchFolder;

TEST_F(Estimates, OfTheDiskCountTheTables) {
  for (const std::string line :
       {"quench --eps 0.3,0.6 --times 1..8 --max-length 16384 --sites 16384 --replicas 1",
        "equilibrium --eps 0.3 --times 1..60 --sites 4096 --max-distance 2048 --replicas 4",
        "history --eps 0.5 --sites 4096 --window 4096 --intervals 40 --t-max 9 --replicas 4"}) {
    fs::remove_all("run");
    const std::string said = cli(line + " --no-plot --out run").err;
    const std::size_t end = said.find(" MB on disk");
    ASSERT_NE(end, std::string::npos) << said;
    const double promised = std::stod(said.substr(said.rfind(' ', end - 1)));
    double megabytes = 0;
    for (const fs::path& table : files_in("run", ".csv"))
      megabytes += 1e-6 * static_cast<double>(fs::file_size(table));
    EXPECT_NEAR(std::log2(promised / megabytes), 0, 1) << line;
  }
}

TEST_F(Estimates, OfALibraryCoverItsMemoryAndItsCheckpoint) {
  const std::string line =
      "equilibrium --engine replay --eps 0.01 --records 4000 --replicas 1 --sites 1000";
  const std::vector<Point> points = points_for(line);
  std::vector<Replica> replicas = started(points, 1);
  const std::unique_ptr<Driver> driver = any_engine_driver();
  const std::vector<Replica*> one{replicas.data()};
  std::string image;
  std::size_t largest = 0;
  while (!replicas[0].done()) {
    driver->advance(one, {Clock::now() + std::chrono::milliseconds(5)});
    image.clear();
    points[0].setup.method.state->save(replicas[0], image);
    largest = std::max(largest, image.size());
  }
  EXPECT_NEAR(std::log2(replica_bytes(points[0].setup) / static_cast<double>(largest)), 0, 0.5);
  EXPECT_TRUE(mentions(cli(line + " --dry-run").out, {"MB more in checkpoints"}));
}

TEST_F(Estimates, ALongTableIsHandedOnInShortPieces) {
  const Plan plan = plan_of("quench --eps 0.3 --times 1,2 --max-length 65536 --sites 65536");
  const std::vector<Point> points = points_of(plan, 1);
  std::vector<Replica> replicas = started(points, 1);
  finish(*any_engine_driver(), replicas);
  std::size_t rows = 0;
  std::size_t drawn = 0;
  analyse(
      plan, points, [&](const Point&, const auto& visit) { visit(replicas[0].tallies); },
      [&](const Table& piece, bool is_drawn, auto) {
        EXPECT_LT(piece.rows.size(), 5000U);
        (is_drawn ? drawn : rows) += piece.name == "domains" ? piece.rows.size() : 0;
      });
  EXPECT_EQ(rows + drawn, 2 * 65536U);
  EXPECT_LT(drawn, 200U);
}

// A quick refusal rests on these bounds, and one that was too high would refuse a valid request.
TEST_F(Estimates, OfSizeAreCloseBelowTheTruth) {
  for (const char* line :
       {"equilibrium --eps 0.3 --per-decade 300 --max-distance 9",
        "equilibrium --eps 0.3 --times 1..900", "quench --eps 0.1 --per-decade 70 --max-length 99",
        "history --eps 0.3 --intervals 50 --window 999",
        "passage --eps 0.3 --distances 1..99 --flip up", "superdomain --steps 99"}) {
    const Plan plan = plan_of(line);
    const PointSize least = experiment_named(plan.experiment).parse(plan.settings())->least_size(0);
    const std::size_t tallies = points_of(plan, 1)[0].setup.counted_tallies();
    EXPECT_LE(least.samples, points_of(plan, 1)[0].setup.samples()) << line;
    EXPECT_TRUE(least.tallies <= tallies && 5 * least.tallies > 4 * tallies) << line;
  }
  EXPECT_TRUE(
      refused(cli("equilibrium --eps 0.2:0.8:900 --times 1..90000 --out run"), {"too large"}));
}

}  // namespace
}  // namespace eastsim::test
