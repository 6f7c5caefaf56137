// The processes that share one run. This base class is a single process, and MPI overrides it.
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

  /// Returns the text of every rank, in the order of the ranks. All ranks must call it.
  virtual std::vector<std::string> gather(const std::string& text) { return {text}; }

  /// Sends a message to the first rank, which answers in serve(). Any thread of any other rank may
  /// call it.
  virtual Reply ask(const Message& message);
  /// Answers the messages that are waiting.
  virtual void serve(const std::function<Reply(const Message&)>& /*answer*/) {}

  /// Runs `step` on every rank. If it throws on any, it throws on all.
  void together(const std::function<void()>& step);

  /// Checks that all ranks have the same items. If not, it throws BadInput on every rank, naming an
  /// item that differs.
  void agree_on(const std::map<std::string, std::string>& items);
};

/// The ranks that were launched together. MPI can start only once in a process, and it ends with
/// this object, so a program has only one.
class LaunchedRanks {
 public:
  /// Returns the cluster of all ranks. If there are several, the first call starts MPI. Throws
  /// BadInput if MPI cannot reach them.
  Cluster& join();
  /// The same as join(), but it returns a single process in place of throwing.
  Cluster& join_if_possible();

  /// The cluster for one run. `shard` names the share of work that this rank was given, if any.
  /// Ranks that each have a shard work apart, unless they can join and all have the same shard. All
  /// ranks must call it.
  Cluster& for_run(const std::string& shard);

  [[nodiscard]] bool work_together() const {
    return cluster_ && cluster_->in_world().count > 1 && !are_apart_;
  }

 private:
  /// A rank that works apart. It shares only its node's cores and GPUs with the others.
  class Apart final : public Cluster {
   public:
    [[nodiscard]] RankIndex on_node() const override { return Launch::from_environment().on_node; }
  };

  std::unique_ptr<Cluster> cluster_;
  std::optional<std::string> refusal_;  ///< Why the ranks cannot join.
  Apart apart_;
  bool are_apart_ = false;
};

/// Throws BadInput in a build without MPI, or with one that the launcher cannot start.
std::unique_ptr<Cluster> join_mpi(const Launch& launch);

}  // namespace eastsim
