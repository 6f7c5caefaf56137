#include "cuda/common/device_batch.hpp"
#include "model/setup/kinds.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace eastsim::gpu {

DeviceBatch::DeviceBatch(const std::vector<Replica*>& replicas, const WorkspaceSize& workspace)
    : still_on_device_(replicas.size()) {
  std::map<const Setup*, const void*> jobs;
  std::size_t size = 0;
  std::size_t workspaces = 0;
  for (Replica* replica : replicas) {
    const void*& job = jobs[replica->setup];
    if (job == nullptr) job = upload_job(*replica->setup);
    const std::size_t tallies = size + replica->words.size();
    members_.push_back(
        {replica, job, size, tallies, tallies + replica->tallies.size(), workspaces});
    workspaces += workspace(*replica->setup);
    size = members_.back().end;
  }
  std::vector<core::Progress> progress;
  std::vector<std::uint64_t> contents;
  contents.reserve(size);
  for (const Replica* replica : replicas) {
    progress.push_back(replica->progress);
    contents.insert(contents.end(), replica->words.begin(), replica->words.end());
    contents.insert(contents.end(), replica->tallies.begin(), replica->tallies.end());
  }
  progress_ = Buffer(progress);
  contents_ = Buffer(contents);
  workspaces_ = Buffer<std::uint64_t>(workspaces);
}

const void* DeviceBatch::upload_job(const Setup& setup) {
  const JobArrays arrays{jobs_(setup.schedule), jobs_(setup.marks),
                         setup.graph ? jobs_(setup.graph->table) : nullptr};
  return std::visit(
      [&](const auto& job) -> const void* {
        const auto on_device = with_pointers(job, arrays);
        return jobs_(&on_device, 1);
      },
      setup.job);
}

DeviceReplica DeviceBatch::on_device(std::size_t index) const {
  const Member& member = members_[index];
  return {member.job,
          {progress_.data() + index, contents_.data() + member.words,
           reinterpret_cast<std::int64_t*>(contents_.data() + member.tallies)},
          workspaces_.data() + member.workspace};
}

std::vector<Replica*> DeviceBatch::retrieve(const ReplicaFilter& filter, Retrieval which) {
  // Copying this many unwanted words takes about as long as starting another copy.
  constexpr std::size_t kWidestGap = 1 << 13;
  const auto concerns = [&](const Member& m) { return m.replica != nullptr && filter(m.replica); };
  if (std::ranges::none_of(members_, concerns)) return {};
  const std::vector<core::Progress> progress = progress_.download();
  std::vector<std::size_t> wanted;
  for (std::size_t i = 0; i < members_.size(); ++i) {
    if (!concerns(members_[i])) continue;
    Replica* replica = members_[i].replica;
    replica->events_on_device = progress[i].events - replica->progress.events;
    if (which != Retrieval::finished || progress[i].done != 0) wanted.push_back(i);
  }
  std::vector<Replica*> back;
  for (auto next = wanted.begin(); next != wanted.end();) {
    auto last = std::adjacent_find(next, wanted.end(), [this](std::size_t a, std::size_t b) {
      return members_[b].words - members_[a].end > kWidestGap;
    });
    if (last == wanted.end()) --last;
    const std::size_t first = members_[*next].words;
    const std::vector<std::uint64_t> contents = contents_.download(first, members_[*last].end);
    for (; next <= last; ++next) {
      Member& member = members_[*next];
      Replica& replica = *member.replica;
      replica.progress = progress[*next];
      replica.events_on_device = 0;
      std::copy_n(contents.data() + (member.words - first), replica.words.size(),
                  replica.words.begin());
      std::copy_n(contents.data() + (member.tallies - first), replica.tallies.size(),
                  replica.tallies.begin());
      if (which == Retrieval::copies) continue;
      back.push_back(std::exchange(member.replica, nullptr));
      --still_on_device_;
    }
  }
  return back;
}

}  // namespace eastsim::gpu
