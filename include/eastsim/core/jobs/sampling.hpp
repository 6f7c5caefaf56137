// How the engines hand flips and samples to the observables.
#pragma once

#include "eastsim/core/jobs/spin_job.hpp"

namespace eastsim::core {

/// Notes a flip that the job watches, which is either any flip or a target's first. Only one thread
/// of a group calls this.
EASTSIM_INLINE void note_flip(const SpinJob& job, const ReplicaView& replica, uint32_t site,
                              bool now_up, double time) {
  EASTSIM_EXPECT(job.watch != Watch::nothing && site < job.sites());
  if (job.watch == Watch::every_flip) return job.get<Uptimes>().note(replica, site, now_up, time);
  const auto& passages = job.get<PassageTimes>();
  passages.note(replica, passages.target_of(job.schedule, site), time);
}

/// Takes back what note_flip has noted about a site since the window began.
EASTSIM_INLINE void forget_flips(const SpinJob& job, const ReplicaView& replica, uint32_t site) {
  if (job.watch == Watch::every_flip)
    return job.get<Uptimes>().forget_window(job.lattice, replica, site);
  const auto& passages = job.get<PassageTimes>();
  passages.forget(replica, passages.target_of(job.schedule, site));
}

/// Sets the clock to the time of the sample that has just been taken, and moves on to the next.
EASTSIM_INLINE void finish_sample(const Schedule& schedule, Progress& progress) {
  progress.time = schedule.times[progress.sample];
  progress.time_low = 0;
  if (++progress.sample == schedule.samples) progress.done = 1;
}

/// Measures a chain that has reached its next sample time with every site revealed.
template <class Group>
EASTSIM_INLINE void take_sample(const SpinJob& job, const ReplicaView& replica) {
  Progress& progress = *replica.progress;
  const uint32_t sample = progress.sample;
  EASTSIM_EXPECT(sample < job.schedule.samples);
  job.measurements.measure<Group>({job.lattice, job.schedule, replica, sample});
  Group::sync();
  if (Group::leader()) finish_sample(job.schedule, progress);
  Group::sync();
}

}  // namespace eastsim::core
