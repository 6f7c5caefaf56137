// What a job can ask for, beyond what the experiments do.
#include <cmath>

#include "engines/choice.hpp"
#include "store/files/checkpoint.hpp"
#include "store/files/seal.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

void cut_open(Setup& setup) {
  std::get<core::SpinJob>(setup.job).lattice.periodic = false;
  setup.start_density = 0;
}

// The last site flips long before the end. Every site then comes to equilibrium on its own.
TEST(OpenChain, WithNoTargetsRunsToItsLastSample) {
  for (const std::string engine : {"tree", "lanes"}) {
    const Table table =
        analysed("equilibrium --eps 0.5 --sites 3 --times 300 --replicas 4e4 --engine " + engine,
                 cut_open)
            .tables[0];
    EXPECT_TRUE(agrees(estimate_in(table, 0, "density"), 1.0 / 3)) << engine;
  }
}

TEST(OpenChain, WithNoTargetsIsRefusedByTheZones) {
  const std::vector<Point> points = points_for("equilibrium --eps 0.5 --sites 3", cut_open);
  EXPECT_THROW(choose_method(points[0].setup, {"zones"}), BadInput);
}

using OwnState = InScratchFolder;

TEST_F(OwnState, OfAnySizeGoesThroughACheckpoint) {
  static const StateFormat kText{
      [](const Replica& replica, std::string& file) {
        file += std::any_cast<std::string>(replica.engine_state);
      },
      [](Replica& replica, std::string_view saved) { replica.engine_state = std::string(saved); }};
  const std::vector<Point> points =
      points_for("equilibrium --eps 0.5 --sites 70",
                 [](eastsim::Setup& setup) { setup.method.state = &kText; });
  std::vector<Replica> replicas = started(points, 3);
  const Words texts{"odd", "", std::string(1000, '\0')};
  for (std::size_t i = 0; i < texts.size(); ++i) replicas[i].engine_state = texts[i];
  store::write_checkpoint("point/file", replicas);

  const std::vector<Replica> found = store::read_checkpoint("point/file", points[0].setup, {0, 3});
  EXPECT_TRUE(same_states(replicas, found));
  for (std::size_t i = 0; i < texts.size(); ++i)
    EXPECT_EQ(std::any_cast<std::string>(found[i].engine_state), texts[i]);
  for (const std::uint64_t wrong : {2, 4})
    EXPECT_THROW(store::read_checkpoint("point/file", points[0].setup, {0, wrong}),
                 store::InvalidFile);
}

}  // namespace
}  // namespace eastsim::test
