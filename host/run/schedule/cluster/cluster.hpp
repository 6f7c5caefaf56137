// The processes that share one run. This class is a process on its own; MPI overrides it.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "platform/launch.hpp"
#include "run/schedule/cluster/messages.hpp"

namespace eastsim {

class Cluster {
 public:
  virtual ~Cluster() = default;

  [[nodiscard]] virtual RankIndex in_world() const { return {}; }
  [[nodiscard]] virtual RankIndex on_node() const { return {}; }

  /// Every rank's text, in rank order. All ranks call it.
  virtual std::vector<std::string> gather(const std::string& text) { return {text}; }

  /// From any thread of any rank but the first, which answers by calling serve().
  virtual Reply ask(const Message& message);
  /// Answers the messages that are waiting.
  virtual void serve(const std::function<Reply(const Message&)>& /*answer*/) {}

  /// Runs `step` on every rank. If it throws on any, it throws on all.
  void together(const std::function<void()>& step);

  /// Throws BadInput on every rank, naming the item, unless all have the same ones.
  void agree_on(const std::map<std::string, std::string>& items);
};

/// The ranks that were launched together. MPI can start only once in a process, and ends with this,
/// so a program has one of these.
class LaunchedRanks {
 public:
  /// The first call starts MPI if there are several. Throws BadInput if MPI cannot reach them.
  Cluster& join();
  /// The same, but a process on its own if it cannot.
  Cluster& join_if_possible();

  /// For a run under mpirun, where `shard` names any share of work that this rank was given. Ranks
  /// that each have one work apart, unless they can join and all have the same. All ranks call it.
  Cluster& for_run(const std::string& shard);

  [[nodiscard]] bool work_together() const {
    return cluster_ && cluster_->in_world().count > 1 && !are_apart_;
  }

 private:
  /// It shares only its node's cores and GPUs with the others.
  class Apart final : public Cluster {
   public:
    [[nodiscard]] RankIndex on_node() const override { return Launch::from_environment().on_node; }
  };

  std::unique_ptr<Cluster> cluster_;
  std::optional<std::string> refusal_;  ///< why they cannot join
  Apart apart_;
  bool are_apart_ = false;
};

/// Throws BadInput in a build without MPI, or with one that the launcher cannot start.
std::unique_ptr<Cluster> join_mpi(const Launch& launch);

}  // namespace eastsim
