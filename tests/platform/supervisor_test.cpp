#include "platform/supervisor.hpp"

#include <gtest/gtest.h>

#include <thread>

namespace eastsim::test {
namespace {

/// Watches one thread that works until the supervisor's flag is set.
void watch_until_stopped(Supervisor& supervisor, const std::function<void(bool)>& attend) {
  std::atomic<bool> is_over = false;
  const std::jthread worker([&] {
    supervisor.warn("careful");
    while (!supervisor.stop_flag()) std::this_thread::yield();
    is_over = true;
    supervisor.wake();
  });
  supervisor.watch(
      {[&] { return is_over.load(); }, attend, [] { return RunProgress{.share = 0.5}; }});
}

TEST(Supervision, PassesOnWarningsAndProgressUntilTheUserStops) {
  std::atomic<bool> stop = false;
  std::vector<std::string> warnings;
  RunOptions options;
  options.stop = &stop;
  options.on_warning = [&](const std::string& text) { warnings.push_back(text); };
  options.on_progress = [&](const RunProgress& progress) {
    EXPECT_EQ(progress.share, 0.5);
    EXPECT_GT(progress.seconds, 0);
    stop = true;
  };
  Supervisor supervisor(options, Clock::now());
  watch_until_stopped(supervisor, [](bool) {});
  EXPECT_EQ(warnings, std::vector<std::string>{"careful"});
}

TEST(Supervision, AFailureStopsTheThreadsAndIsThrownAfterThem) {
  const RunOptions options;
  Supervisor supervisor(options, Clock::now());
  EXPECT_THROW(watch_until_stopped(supervisor, [](bool) { throw std::length_error("full"); }),
               std::length_error);
}

}  // namespace
}  // namespace eastsim::test
