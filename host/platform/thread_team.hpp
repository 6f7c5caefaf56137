// A team of threads in which an idle member helps with the parallel loops of the others.
//
// The threads are started for one run, and TBB adds none of its own. TBB's pool would belong to the
// whole process, and would be dead in a forked child.
#pragma once

#include <functional>
#include <memory>

namespace eastsim {

class ThreadTeam {
 public:
  /// Starts `size` threads, each of which calls body(member). If any cannot be started, none runs.
  /// Up to `spare` more members may be added later.
  ThreadTeam(unsigned size, std::function<void(unsigned)> body, unsigned spare = 0);
  /// Waits for all the threads to end.
  ~ThreadTeam();

  /// Starts one of the spare members, whose numbers follow those of the others. Only the thread
  /// that owns the team may call it.
  void add(unsigned member);

  /// A member calls this on its own thread. It calls `announce`, and then helps the others until it
  /// is woken.
  void rest(unsigned member, const std::function<void()>& announce);
  /// Ends a member's rest. Any thread may call it, once that member has announced its rest.
  void wake(unsigned member);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace eastsim
