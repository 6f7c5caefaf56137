#include "engines/lists/recorder.hpp"

#include "base/files.hpp"
#include "eastsim/core/engines/lists/run.hpp"
#include "engines/lists/playback.hpp"

namespace eastsim::cpu {
namespace {

struct PlainThread : core::SoleThread {
  static core::RandomBlock philox(core::Key key, core::Counter counter) {
    return core::philox(key, counter);
  }
};

struct CollectedFlips {
  /// In the cold, a float would not resolve a flicker among the long waits of one refill.
  using Time = double;

  void note(const core::SpinJob& /*job*/, const core::ReplicaView& /*replica*/, std::uint32_t site,
            bool /*now_up*/, double time) const {
    *(*next)++ = {time, site};
  }

  Flip** next;
};

}  // namespace

void FlipRecorder::run_epoch(Replica& replica, std::uint64_t* workspace, const TimeSlice& slice) {
  core::Progress progress = replica.progress;
  const std::span<const Flip> flips = collect(replica, progress, workspace);
  play_back(flips, progress.done != 0, replica);
  progress.sample = replica.progress.sample;
  replica.progress = progress;
  if (!flips.empty() && replica.setup->saves_flips()) log(flips, replica, slice);
}

std::span<const Flip> FlipRecorder::collect(const Replica& replica, core::Progress& progress,
                                            std::uint64_t* workspace) {
  const double end = replica.setup->end();
  core::SpinJob job = replica.setup->spin_job();
  job.schedule = {&end, nullptr, 1};
  job.measurements = {};
  job.graph = {job.graph.of(replica.words.data()), false, 0};
  job.watch = core::Watch::every_flip;
  progress.sample = 0;
  planes_.assign(replica.words.data(), replica.words.data() + job.plane(core::Plane::origin));
  flips_.resize(std::size_t{core::refills_in_epoch(job.sites())} * core::kFanOut);
  const core::ReplicaView view{&progress, planes_.data(), nullptr};
  Flip* next = flips_.data();
  core::with_lists_for(job.rule, job.lattice, [&]<class Lists>() {
    core::ListRun<PlainThread, Lists, CollectedFlips>(job, view, workspace, {&next}).run_epoch([&] {
      core::finish_sample(job.schedule, progress);
    });
  });
  return {flips_.data(), next};
}

void FlipRecorder::log(std::span<const Flip> flips, Replica& replica, const TimeSlice& slice) {
  encode_flips(flips, block_);
  const core::FlipLogSeal seal = replica.setup->spin_job().get<core::FlipLogSeal>();
  std::int64_t& sum = replica.tallies[seal.checksum()];
  sum = checksum(block_, static_cast<std::uint32_t>(sum));
  const auto offset = static_cast<std::uint64_t>(replica.tallies[seal.bytes()]);
  replica.tallies[seal.bytes()] += std::ssize(block_);
  if (slice.keep_flips) slice.keep_flips(replica, offset, block_);
}

}  // namespace eastsim::cpu
