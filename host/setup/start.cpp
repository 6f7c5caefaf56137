// Starting states. The host draws them for every back end.
#include <algorithm>
#include <cmath>

#include "eastsim/core/base/variates.hpp"
#include "eastsim/core/chain/tallies.hpp"
#include "setup/setup.hpp"

namespace eastsim {
namespace {

using namespace core;

/// Calls use(i, word) with one random word for each i below `count`.
template <class Use>
void for_each_random_word(Key key, Stream stream, uint64_t replica, uint32_t count, Use use) {
  for (uint32_t i = 0; i < count; i += 4) {
    const RandomBlock x = philox(key, counter_of(stream, replica, i / 4));
    use(i, x.a);
    if (i + 1 < count) use(i + 1, x.b);
    if (i + 2 < count) use(i + 2, x.c);
    if (i + 3 < count) use(i + 3, x.d);
  }
}

/// The first up-spin of a chain that is known to have one: a geometric variate cut off at the end.
uint32_t first_up_site(const ChainJob& job, double density, uint64_t replica) {
  double total = 0;
  for (uint32_t site = 0; site < job.sites(); ++site) total = total * (1 - density) + 1;
  const RandomBlock x = philox(job.key, counter_of(Stream::restart_site, replica, 0));
  double rest = (x.a * 0x1p-32 + x.b * 0x1p-64) * total;
  uint32_t site = 0;
  for (double weight = 1; site + 1 < job.sites() && rest >= weight; weight *= 1 - density) {
    rest -= weight;
    ++site;
  }
  return site;
}

/// Independent spins, given that not all are down unless the rule is soft. Drawing until that holds
/// could take a million tries, so the second try is conditioned on it.
void draw_spins(const ChainJob& job, double density, uint64_t replica, uint64_t* up) {
  const auto threshold = static_cast<uint64_t>(std::llround(density * 0x1p32));
  const auto draw_from = [&](Stream stream, uint32_t first) {
    for_each_random_word(job.key, stream, replica, job.sites(), [&](uint32_t site, uint32_t word) {
      up[site / 64] |= static_cast<uint64_t>(word < threshold && site >= first) << (site % 64);
    });
  };
  draw_from(Stream::start, 0);
  if (job.rule.softness > 0) return;
  if (std::any_of(up, up + job.words(), [](uint64_t word) { return word != 0; })) return;
  const uint32_t first = first_up_site(job, density, replica);
  set_bit(up, first);
  draw_from(Stream::restart, first + 1);
}

void start_chain(const Setup& setup, Replica& replica) {
  const ChainJob job = setup.chain();
  uint64_t* up = replica.words.data() + job.plane(Plane::up);
  uint64_t* origin = replica.words.data() + job.plane(Plane::origin);
  replica.progress.window = 1.0 / (1.0 + job.rates.up);
  if (setup.start_spins.empty()) {
    draw_spins(job, setup.start_density, replica.progress.replica, up);
  } else {
    std::copy(setup.start_spins.begin(), setup.start_spins.end(), up);
  }
  if (job.ring()) std::copy_n(up, job.words(), origin);
  for (uint32_t target = 0; target < job.get<PassageTimes>().targets; ++target) {
    set_bit(origin, job.schedule.marks[target]);
    job.get<PassageTimes>().forget(replica.view(), target);
  }
}

void start_superdomains(const SuperdomainJob& job, Replica& replica) {
  const double scale = job.initial_mean * kSuperdomainUnit;
  const auto place = [&](uint32_t i, uint32_t word) {
    const auto length = static_cast<uint64_t>(static_cast<int64_t>(exponential(word) * scale) + 1);
    const SuperdomainSlot slot{{length, length, true}, i + 1 == job.size ? 0 : i + 1};
    slot.store(replica.words.data(), i);
  };
  for_each_random_word(job.key, Stream::superdomain_start, replica.progress.replica, job.size,
                       place);
}

}  // namespace

void begin_next_stage(Replica& replica) {
  Progress& progress = replica.progress;
  if (progress.sample == replica.setup->samples()) return;
  progress.done = 0;
  progress.time = 0;
  progress.window = 0.5;
}

Replica start_replica(const Setup& setup, std::uint64_t index) {
  Replica replica(setup);
  replica.progress.replica = index;
  if (setup.is_chain()) {
    start_chain(setup, replica);
  } else {
    start_superdomains(setup.superdomains(), replica);
  }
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
