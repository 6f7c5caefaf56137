// A replica of the replay engine comes to the same end wherever it pauses.
#include "engines/replay/driver.hpp"
#include "engines/replay/measured_region.hpp"
#include "store/files/checkpoint.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using ReplayState = InScratchFolder;

TEST_F(ReplayState, GoesThroughACheckpointAfterEveryChunkWithTinyStacks) {
  for (const std::string line :
       {"equilibrium --eps 0.01 --sites 9000 --per-decade 1 --max-distance 50",
        "quench --eps 0.02 --sites 3000 --times 1,1e9 --waiting-times 1e4",
        "passage --eps 0.003 --distances 3,30,100 --samples 4",
        "passage --eps 1e-4 --distances 9 --samples 2 --flip up"}) {
    SCOPED_TRACE(line);
    const std::vector<Point> points =
        points_for(line + " --engine replay --zone-states 16 --records 6");
    std::vector<Replica> whole = started(points, 1);
    replay::ReplayDriver roomy({.stack_size = 20000});
    finish(roomy, whole);

    std::vector<Replica> paused = started(points, 1);
    replay::ReplayDriver cramped({.stack_size = 1});
    int pauses = 0;
    for (Replica& replica : paused) {
      for (; !replica.done(); ++pauses) {
        const std::uint64_t step = replica.progress.step;
        cramped.advance(std::array{&replica}, {});
        ASSERT_GT(replica.progress.step, step);
        store::write_checkpoint("point/file", {&replica, 1});
        replica = store::read_checkpoint("point/file", *replica.setup, {0, 1}).front();
      }
    }
    EXPECT_GT(pauses, 10);
    EXPECT_TRUE(same_states(whole, paused));
  }
}

TEST_F(ReplayState, PairsFromIntervalsAreThoseOfAPlainCount) {
  constexpr std::uint32_t kSites = 150;
  constexpr std::uint32_t kLeadIn = 7;
  const std::vector<Point> points =
      points_for("equilibrium --eps 0.1 --sites 150 --times 1 --max-distance 75 --engine replay");
  const core::SpinJob job = points[0].setup.spin_job();
  const replay::MeasuredRegion region(points[0].setup, kLeadIn);
  for (Replica& replica : started(points, 50)) {
    // Each anchor keeps some of its marks, or none.
    std::vector<replay::Entry> anchors = region.first_anchors(replica);
    std::vector<int> flipped(region.last_site() + 1, 1);
    for (replay::Entry& anchor : anchors) {
      anchor.mark -= std::min(anchor.mark, anchor.site * 7 % 13);
      for (std::uint32_t site = anchor.site + 1 - anchor.mark;
           site <= std::min(anchor.site, region.last_site()); ++site)
        flipped[site] = 0;
    }
    anchors.back().mark = std::max(1U, anchors.back().mark);
    region.take_sample(anchors, replica);
    for (std::uint32_t distance = 0; distance <= 75; ++distance) {
      int pairs = 0;
      for (std::uint32_t site = kLeadIn + 1; site <= kLeadIn + kSites; ++site)
        pairs += flipped[site] * flipped[site + distance];
      ASSERT_EQ(replica.tallies[job.get<core::FlippedPairs>().at(0, distance)], pairs) << distance;
    }
    const auto measured = std::span(flipped).subspan(kLeadIn + 1, kSites);
    EXPECT_EQ(replica.tallies[job.count(core::Count::persistent_up, 0)] +
                  replica.tallies[job.count(core::Count::persistent_down, 0)],
              std::ranges::count(measured, 0));
    EXPECT_EQ(replica.tallies[job.get<core::FlippedInLeftHalf>().at(0)],
              std::ranges::count(measured.first(kSites / 2), 1));
  }
}

}  // namespace
}  // namespace eastsim::test
