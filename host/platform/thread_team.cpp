#include "platform/thread_team.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <future>
#include <system_error>
#include <thread>
#include <vector>

namespace eastsim {

struct ThreadTeam::State {
  /// A thread that waits for a TBB task group runs the arena's tasks meanwhile. The group's one
  /// task is never run, and the wait ends when its handle is destroyed.
  struct Member {
    tbb::task_group group;
    tbb::task_handle alarm;
    std::thread thread;
  };

  State(unsigned size, std::function<void(unsigned)> to_run)
      : arena(static_cast<int>(size), size), members(size), body(std::move(to_run)) {}
  ~State() { join(); }

  void join() {
    for (Member& member : members) {
      if (member.thread.joinable()) member.thread.join();
    }
  }

  tbb::task_arena arena;
  std::vector<Member> members;
  std::function<void(unsigned)> body;
};

ThreadTeam::ThreadTeam(unsigned size, std::function<void(unsigned)> body, unsigned spare)
    : state_(std::make_unique<State>(size + spare, std::move(body))) {
  state_->arena.initialize();
  std::promise<bool> all_started;
  const std::shared_future<bool> go = all_started.get_future();
  try {
    for (unsigned member = 0; member < size; ++member) {
      state_->members[member].thread = std::thread([&state = *state_, go, member] {
        if (go.get()) state.arena.execute([&] { state.body(member); });
      });
    }
  } catch (const std::system_error& error) {
    all_started.set_value(false);
    throw std::system_error(
        error.code(), size == 1
                          ? "cannot start a thread"
                          : fmt::format("cannot start {} threads; take fewer --threads", size));
  }
  all_started.set_value(true);
}

ThreadTeam::~ThreadTeam() { state_->join(); }

void ThreadTeam::add(unsigned member) {
  state_->members.at(member).thread =
      std::thread([&state = *state_, member] { state.arena.execute([&] { state.body(member); }); });
}

void ThreadTeam::rest(unsigned member, const std::function<void()>& announce) {
  State::Member& resting = state_->members[member];
  resting.alarm = resting.group.defer([] {});
  announce();
  resting.group.wait();
}

void ThreadTeam::wake(unsigned member) {
  const tbb::task_handle taken = std::move(state_->members[member].alarm);
}

}  // namespace eastsim
