#include "model/setup/setup.hpp"

#include <array>
#include <bit>

#include <algorithm>

#include "model/setup/kinds.hpp"

namespace eastsim {

core::SpinJob Setup::spin_job() const {
  return with_pointers(std::get<core::SpinJob>(job), arrays_of(*this));
}

core::SuperdomainJob Setup::superdomain_job() const {
  return with_pointers(std::get<core::SuperdomainJob>(job), arrays_of(*this));
}

std::uint64_t Setup::size() const {
  return listed_sites != 0 ? listed_sites : summary_of(*this).size;
}

std::size_t Setup::samples() const { return summary_of(*this).samples; }

bool Setup::records_flips() const {
  const auto* spins = std::get_if<core::SpinJob>(&job);
  return spins != nullptr && spins->get<core::FlipHistograms>().samples != 0;
}

bool Setup::saves_flips() const {
  return records_flips() && spin_job().get<core::FlipLogSeal>().logs != 0;
}

Setup Setup::during(const Stage& stage) const {
  core::SpinJob part = std::get<core::SpinJob>(job);
  part.rates = stage.rates;
  part.schedule.samples = stage.end_sample;
  return {.job = part,
          .schedule = stage_times,
          .marks = marks,
          .eps = stage.eps,
          .workload = stage.workload,
          .method = stage.method,
          .layout = layout,
          .fingerprint = fingerprint,
          .graph = graph};
}

std::vector<Method> Setup::methods() const {
  std::vector<Method> all(std::max<std::size_t>(1, stages.size()), method);
  std::ranges::transform(stages, all.begin(), &Stage::method);
  return all;
}

const Method& Setup::method_at(std::uint32_t sample) const {
  if (stages.empty()) return method;
  return std::ranges::upper_bound(stages.begin(), stages.end() - 1, sample, {}, &Stage::end_sample)
      ->method;
}

void Setup::lay_out() {
  layout = std::visit([](auto& kind) { return lay_out_job(kind); }, job);
}

bool same_bits(const Replica& a, const Replica& b) {
  using Bytes = std::array<std::byte, sizeof(core::Progress)>;
  return std::bit_cast<Bytes>(a.progress) == std::bit_cast<Bytes>(b.progress) &&
         a.words == b.words && a.tallies == b.tallies;
}

void begin_next_stage(Replica& replica) {
  core::Progress& progress = replica.progress;
  if (progress.sample == replica.setup->samples()) return;
  replica.engine_state.reset();
  progress.done = 0;
  progress.time = 0;
  progress.window = 0.5;
}

Replica start_replica(const Setup& setup, std::uint64_t index) {
  EASTSIM_EXPECT(setup.tally_size() != 0 && setup.schedule.size() >= setup.samples());
  Replica replica(setup);
  replica.progress.replica = index;
  with_job(setup, [&](const auto& job) { start_job(job, replica); });
  return replica;
}

std::vector<Replica> start_replicas(const Setup& setup, std::uint64_t count) {
  std::vector<Replica> replicas;
  replicas.reserve(count);
  for (std::uint64_t index = 0; index < count; ++index)
    replicas.push_back(start_replica(setup, index));
  return replicas;
}

}  // namespace eastsim
