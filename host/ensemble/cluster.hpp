// The processes that share one run. This class is a process on its own; MPI overrides it.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "ensemble/task.hpp"

namespace eastsim {

/// A process's place among several.
struct Place {
  unsigned index = 0;
  unsigned count = 1;
};

class Cluster {
 public:
  virtual ~Cluster() = default;

  /// Starts MPI on the first call, if mpirun started this process.
  static Cluster& instance();

  /// From mpirun's environment, without starting MPI.
  static Place in_world();
  static Place on_node();

  /// Every rank's text, in rank order. All ranks call it.
  virtual std::vector<std::string> gather(const std::string& text) { return {text}; }

  /// From any thread of any rank but the first, which answers by calling serve().
  virtual Reply ask(const Message& message);
  /// Answers the messages that are waiting.
  virtual void serve(const std::function<Reply(const Message&)>& /*answer*/) {}

  /// Runs `step` on every rank. If it throws on any, it throws on all.
  void together(const std::function<void()>& step);
};

/// Throws BadInput in a build without MPI.
std::unique_ptr<Cluster> join_mpi();

}  // namespace eastsim
