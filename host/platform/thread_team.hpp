// Threads that help with each other's parallel loops whenever they rest.
//
// They are started for one run, and TBB adds none of its own: its pool belongs to the whole
// process, and is dead in a forked child.
#pragma once

#include <functional>
#include <memory>

namespace eastsim {

class ThreadTeam {
 public:
  /// Calls body(member) on a new thread for each. If one cannot be started, none runs.
  ThreadTeam(unsigned size, std::function<void(unsigned)> body);
  /// Waits for them.
  ~ThreadTeam();

  /// On a member's own thread: calls `announce`, and then helps the others until wake().
  void rest(unsigned member, const std::function<void()>& announce);
  /// From any thread, once the member has announced its rest.
  void wake(unsigned member);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace eastsim
