// The cluster under mpirun. A failed MPI call ends the job, as MPI does by default.
#include <fmt/format.h>
#include <mpi.h>

#include <chrono>
#include <mutex>
#include <stdexcept>
#include <thread>
#include <type_traits>

#include "eastsim/error.hpp"
#include "run/schedule/cluster/cluster.hpp"

namespace eastsim {
namespace {

static_assert(std::is_trivially_copyable_v<Message> && std::is_trivially_copyable_v<Reply>);

/// MPI's own waits spin, on a core that a worker needs.
void sleep_until_done(MPI_Request& request) {
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
}

RankIndex place_in(MPI_Comm ranks) {
  int index = 0;
  int count = 0;
  MPI_Comm_rank(ranks, &index);
  MPI_Comm_size(ranks, &count);
  return {static_cast<unsigned>(index), static_cast<unsigned>(count)};
}

/// Whether MPI can reach the other ranks. If it cannot, it would abort, or take each rank for a
/// world of its own.
bool can_reach(const Launch& launch) {
#ifdef OPEN_MPI
  return launch.by_mpirun() || launch.has_pmix;
#else
  return launch.has_pmi || launch.has_pmix;
#endif
}

class MpiCluster final : public Cluster {
 public:
  MpiCluster() {
    int level = 0;
    MPI_Initialized(&started_elsewhere_);
    if (started_elsewhere_ == 0) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &level);
    MPI_Query_thread(&level);
    if (level < MPI_THREAD_SERIALIZED) throw std::runtime_error("MPI lacks MPI_THREAD_SERIALIZED");
    MPI_Comm_dup(MPI_COMM_WORLD, &world_);
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(world_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    in_world_ = place_in(world_);
    on_node_ = place_in(node);
    MPI_Comm_free(&node);
  }

  [[nodiscard]] RankIndex in_world() const override { return in_world_; }
  [[nodiscard]] RankIndex on_node() const override { return on_node_; }

  ~MpiCluster() override {
    if (started_elsewhere_ == 0) MPI_Finalize();
  }

  std::vector<std::string> gather(const std::string& text) override {
    constexpr int kLongest = 2048;
    std::string mine = text.substr(0, kLongest - 1);
    mine.resize(kLongest);
    std::string all(std::size_t{kLongest} * in_world().count, '\0');
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallgather(mine.data(), kLongest, MPI_CHAR, all.data(), kLongest, MPI_CHAR, world_,
                   &request);
    sleep_until_done(request);
    std::vector<std::string> texts;
    for (std::size_t at = 0; at < all.size(); at += kLongest) texts.emplace_back(&all[at]);
    return texts;
  }

  Reply ask(const Message& message) override {
    const std::lock_guard lock(mutex_);
    Reply reply;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Irecv(&reply, sizeof reply, MPI_BYTE, 0, 0, world_, &request);
    MPI_Send(&message, sizeof message, MPI_BYTE, 0, 0, world_);
    sleep_until_done(request);
    return reply;
  }

  void serve(const std::function<Reply(const Message&)>& answer) override {
    MPI_Status status;
    for (int waiting = 0; MPI_Iprobe(MPI_ANY_SOURCE, 0, world_, &waiting, &status), waiting != 0;) {
      Message message;
      MPI_Recv(&message, sizeof message, MPI_BYTE, status.MPI_SOURCE, 0, world_, MPI_STATUS_IGNORE);
      const Reply reply = answer(message);
      MPI_Send(&reply, sizeof reply, MPI_BYTE, status.MPI_SOURCE, 0, world_);
    }
  }

 private:
  MPI_Comm world_ = MPI_COMM_NULL;
  RankIndex in_world_, on_node_;
  int started_elsewhere_ = 0;
  std::mutex mutex_;
};

}  // namespace

std::unique_ptr<Cluster> join_mpi(const Launch& launch) {
  std::unique_ptr<Cluster> cluster = can_reach(launch) ? std::make_unique<MpiCluster>() : nullptr;
  if (cluster && cluster->in_world().count == launch.rank.count) return cluster;
  throw BadInput(fmt::format(
      "{} started {} ranks that this eastsim's MPI library cannot join; use that library's own "
      "mpirun "
      "or 'srun --mpi=pmix', or give each task its own --shard (0/1 for a run of its own)",
      launch.launcher, launch.rank.count));
}

}  // namespace eastsim
