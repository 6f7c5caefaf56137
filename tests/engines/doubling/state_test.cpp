// A replica of the doubling engine comes to the same end wherever it pauses.
#include "engines/doubling/driver.hpp"
#include "store/files/checkpoint.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using DoublingState = InScratchFolder;

TEST_F(DoublingState, GoesThroughACheckpointAfterEverySpan) {
  for (const std::string line :
       {"equilibrium --eps 0.05 --sites 3000 --times 0,1e-5,9,1e6,1e8 --max-distance 50",
        "quench --eps 1e-3 --sites 1000 --times 1,2,3,1e7 --waiting-times 0,1e4",
        "passage --eps 1e-3 --distances 2,3 --samples 9"}) {
    SCOPED_TRACE(line);
    const std::vector<Point> points =
        points_for(line + " --engine doubling",
                   [](eastsim::Setup& setup) { setup.method.options[kRecordsFlag] = 1500; });
    std::vector<Replica> whole = started(points, 1);
    doubling::DoublingDriver driver;
    finish(driver, whole);

    std::vector<Replica> paused = started(points, 1);
    int pauses = 0;
    for (Replica& replica : paused) {
      for (; !replica.done(); ++pauses) {
        const std::uint64_t step = replica.progress.step;
        doubling::DoublingDriver().advance(std::array{&replica}, {});
        ASSERT_GT(replica.progress.step, step);
        store::write_checkpoint("point/file", {&replica, 1});
        replica = store::read_checkpoint("point/file", *replica.setup, {0, 1}).front();
      }
    }
    EXPECT_GT(pauses, 20);
    EXPECT_TRUE(same_states(whole, paused));
  }
}

}  // namespace
}  // namespace eastsim::test
