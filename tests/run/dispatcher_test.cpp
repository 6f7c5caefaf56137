// The queue, with workers whose speeds are made up.
#include "run/schedule/dispatcher.hpp"

#include <random>

#include "run/schedule/queue_order.hpp"
#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

const WorkerPlace kCpu{};
const WorkerPlace kGpu{0, 0, 0, 132};

/// Each replica is about a nominal second of work.
std::vector<Point> one_point() {
  return points_for("equilibrium --eps 0.3 --sites 64 --times 4e6");
}

std::uint64_t size_of(const Reply& reply) { return reply.task ? reply.task->range.size() : 0; }

TEST(Dispatch, CheapPointsGoOutFirst) {
  const std::vector<Point> points = points_for("equilibrium --eps 0.3,0.05,0.1 --engine lanes");
  Dispatcher dispatcher(points, {{0, {0, 40}}, {1, {0, 40}}, {2, {0, 40}}}, std::vector(4, kCpu));
  std::vector<std::uint32_t> order;
  while (const std::optional<Task> task = dispatcher.answer({.wants = true}).task) {
    order.insert(order.end(), task->range.size(), task->point);
  }
  std::vector<std::uint32_t> expected;
  for (const std::uint32_t point : {0, 2, 1}) expected.insert(expected.end(), 40, point);
  EXPECT_EQ(order, expected);
}

/// When the last of some equal workers ends, if each takes the next replica as it comes free.
double end_of(const std::vector<PointWork>& points, const std::vector<std::uint32_t>& order,
              int workers) {
  std::vector<double> ends(workers);
  for (const std::uint32_t point : order) {
    for (auto left = std::lround(points[point].total / points[point].replica); left > 0; --left)
      *std::ranges::min_element(ends) += points[point].replica;
  }
  return std::ranges::max(ends);
}

TEST(Dispatch, NoOrderOfPointsIsMuchSlowerThanLongestFirst) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const int workers = 1 << random() % 7;
    const auto replicas = static_cast<double>(1 + random() % 20);
    std::vector<PointWork> points(1 + random() % 12);
    for (PointWork& point : points) {
      point.replica = std::exp2(static_cast<double>(random() % 100) / 10);
      point.total = replicas * point.replica;
    }
    const std::vector<std::uint32_t> order = order_of_points(points, workers, false);
    std::vector<std::uint32_t> longest_first = order;
    std::ranges::sort(longest_first, std::greater(),
                      [&](std::uint32_t i) { return points[i].replica; });
    EXPECT_LT(end_of(points, order, workers), 1.2 * end_of(points, longest_first, workers))
        << trial;
  }
  // The one long replica fills a core for the whole run, and the second point would delay it by
  // half.
  EXPECT_EQ(order_of_points({{0.1, 1}, {1, 100}, {100, 100}}, 2, false),
            (std::vector<std::uint32_t>{0, 2, 1}));
}

TEST(Dispatch, AFailedPointIsGivenUpAndTheOthersGoOn) {
  const std::vector<Point> points = points_for("equilibrium --eps 0.3,0.2 --sites 64 --times 4e6");
  Dispatcher dispatcher(points, {{0, {0, 5}}, {1, {0, 5}}}, {kCpu});
  const Task failed = *dispatcher.answer({.wants = true}).task;
  Reply reply = dispatcher.answer({.wants = true, .failed = failed});
  for (; reply.task;
       reply = dispatcher.answer({.effort = {.replicas = size_of(reply)}, .wants = true}))
    EXPECT_NE(reply.task->point, failed.point);
  EXPECT_TRUE(reply.stop);
  EXPECT_EQ(dispatcher.progress().replicas_done, 5U);
}

TEST(Dispatch, AWrongGpuStopsAllAndMakesSuspectsOfWhatAnyRankGaveThatCard) {
  Dispatcher dispatcher(one_point(), {{0, {0, 3000}}},
                        {kCpu, {0, 0, 7, 132}, {1, 0, 7, 132}, {2, 0, 8, 132}});
  std::vector<store::Range> given(4);
  for (std::uint32_t worker = 0; worker < 4; ++worker)
    given[worker] = dispatcher.answer({.worker = worker, .wants = true}).task->range;
  EXPECT_TRUE(dispatcher.suspects().empty());
  dispatcher.answer({.worker = 2, .was_wrong = true});
  EXPECT_TRUE(dispatcher.answer({.wants = true}).stop);
  std::vector<store::Range> suspects;
  for (const MissingReplicas& part : dispatcher.suspects()) suspects.push_back(part.range);
  EXPECT_EQ(suspects, (std::vector{given[1], given[2]}));
}

TEST(Dispatch, BatchesFollowMeasuredSpeed) {
  const std::vector<Point> points = points_for("equilibrium --eps 0.3 --sites 64 --times 4e3");
  Dispatcher dispatcher(points, {{0, {0, 200'000}}}, {kCpu, kCpu, kGpu});
  const auto size_at = [&](std::uint32_t worker, double speed) {
    return static_cast<double>(size_of(
        dispatcher.answer({.worker = worker, .load = Load{.speed = speed}, .wants = true})));
  };
  const double usual = size_at(0, 1);
  EXPECT_TRUE(close(size_at(1, 0.25), usual / 4, 0.02));
  EXPECT_TRUE(close(size_at(2, 20), usual * 20, 0.1));
}

/// The GPU is worker 0, and has taken all 48 replicas. Four threads are idle.
class Takeover : public testing::Test {
 protected:
  Takeover() {
    EXPECT_EQ(size_of(dispatcher.answer({.wants = true})), 48U);
    for (int thread = 0; thread < 4; ++thread) dispatcher.add_worker(kCpu);
  }

  /// What the GPU is asked to give back, if it runs each replica at this pace.
  std::uint64_t asked_of_gpu(double pace, double work_each = 10) {
    const Message report{.load = Load{48, 48 * work_each, 48 * pace, 48}};
    dispatcher.answer(report);
    EXPECT_FALSE(dispatcher.answer({.worker = 1, .wants = true, .idle = 4}).task);
    return dispatcher.answer(report).give_back;
  }

  Dispatcher dispatcher{one_point(), {{0, {0, 48}}}, {kGpu}};
};

TEST_F(Takeover, IdleThreadsTakeOneLongReplicaEachFromASlowGpu) {
  ASSERT_EQ(asked_of_gpu(1.0 / 30), 4U);
  dispatcher.answer({.returned = Task{0, {44, 48}}});
  EXPECT_FALSE(dispatcher.answer({.wants = true}).task) << "the giver should not get them back";
  for (std::uint32_t worker = 1; worker <= 4; ++worker) {
    const Reply reply = dispatcher.answer({.worker = worker, .wants = true});
    ASSERT_EQ(size_of(reply), 1U);
    EXPECT_EQ(reply.task->range.first, 43 + worker);
    EXPECT_TRUE(reply.task->was_returned);
  }
}

TEST_F(Takeover, NothingMovesIfItWouldFinishNoSooner) {
  EXPECT_EQ(asked_of_gpu(2), 0U);
  EXPECT_EQ(asked_of_gpu(1.0 / 30, 0.01), 0U);
}

TEST(Dispatch, AnIdleGpuTakesALoneReplicaOnlyIfItHasProvedQuicker) {
  for (const auto& [pace, expected] : {std::pair{0.0, 0U}, {30.0, 1U}, {0.1, 0U}}) {
    Dispatcher dispatcher(one_point(), {{0, {0, 1}}}, {kCpu, kCpu, kGpu});
    dispatcher.answer({.wants = true});
    const Message report{.load = Load{1, 100, 1, 1}};
    dispatcher.answer(report);
    dispatcher.answer({.worker = 1, .load = Load{.speed = 3}, .wants = true, .idle = 1});
    EXPECT_EQ(dispatcher.answer(report).give_back, 0U) << "one core should not rob another";
    dispatcher.answer(
        {.worker = 2, .load = Load{.speed = pace, .warps = 1}, .wants = true, .idle = 1});
    EXPECT_EQ(dispatcher.answer(report).give_back, expected) << pace;
  }
}

TEST(Dispatch, AThreadThatHasRunOutOfWorkMayTakeBackWhatItGave) {
  Dispatcher dispatcher(one_point(), {{0, {0, 2}}}, {kCpu, kCpu});
  dispatcher.answer({.wants = true});
  dispatcher.answer({.wants = true});
  const Message report{.load = Load{2, 100, 1, 1}};
  dispatcher.answer(report);
  dispatcher.answer({.worker = 1, .wants = true, .idle = 1});
  ASSERT_EQ(dispatcher.answer(report).give_back, 1U);
  dispatcher.answer({.returned = Task{0, {1, 2}}});
  EXPECT_EQ(size_of(dispatcher.answer({.load = Load{1, 50, 1, 1}, .wants = true})), 0U);
  EXPECT_EQ(size_of(dispatcher.answer({.load = Load{}, .wants = true})), 1U);
}

TEST(Dispatch, WorkThatWasMeantForAGpuThatFailsGoesToAnyone) {
  Dispatcher dispatcher(one_point(), {{0, {0, 1}}}, {kCpu, kGpu});
  dispatcher.answer({.wants = true});
  const Message report{.load = Load{1, 100, 1, 1}};
  dispatcher.answer(report);
  dispatcher.answer({.worker = 1, .load = Load{.speed = 30, .warps = 1}, .wants = true, .idle = 1});
  ASSERT_EQ(dispatcher.answer(report).give_back, 1U);
  dispatcher.answer({.worker = 1, .leaving = true});
  dispatcher.answer({.returned = Task{0, {0, 1}}});
  EXPECT_EQ(size_of(dispatcher.answer({.load = Load{}, .wants = true})), 1U);
}

}  // namespace
}  // namespace eastsim::test
