// A toy engine with 64-bit sites and eps down to 1e-12. It takes the limit eps -> 0 literally: at
// the time eps^-n, every domain of at most 2^n sites vanishes, in random order.
#include <algorithm>
#include <bit>
#include <cmath>
#include <list>
#include <random>

#include "engines/engine.hpp"
#include "model/setup/listed_chain.hpp"

namespace eastsim {
namespace {

using Random = std::mt19937_64;
using UpSpins = std::list<std::int64_t>;

/// Independent spins from site -1 on, up to the first up-spin beyond the measured sites.
UpSpins starting_spins(const Setup& setup, Random& random) {
  std::geometric_distribution<std::int64_t> gap(setup.start_density);
  UpSpins up{-1};
  while (up.back() < static_cast<std::int64_t>(setup.size()))
    up.push_back(up.back() + 1 + gap(random));
  return up;
}

void remove_domains_up_to(double length, UpSpins& up, Random& random) {
  std::vector<UpSpins::iterator> order;
  for (auto spin = std::next(up.begin()); spin != up.end(); ++spin) order.push_back(spin);
  std::ranges::shuffle(order, random);
  for (const UpSpins::iterator spin : order) {
    if (static_cast<double>(*spin - *std::prev(spin)) <= length) up.erase(spin);
  }
}

void coarsen(Replica& replica, Random& random) {
  const Setup& setup = *replica.setup;
  UpSpins up = starting_spins(setup, random);
  const std::vector<std::int64_t> start(std::next(up.begin()), up.end());
  for (int stage = 0; !replica.done();) {
    for (; std::pow(setup.eps, -stage) < setup.schedule[replica.progress.sample]; ++stage)
      remove_domains_up_to(std::exp2(stage), up, random);
    const std::vector<std::int64_t> now(std::next(up.begin()), up.end());
    std::vector<SiteInterval> flipped;
    for (const std::int64_t site : start) {
      if (!std::ranges::binary_search(now, site)) flipped.push_back({site, site + 1});
    }
    take_listed_sample({now, flipped, counter_for(start)}, replica);
  }
}

/// A passage over a barrier of h up-spins takes an exponential time with the mean eps^-h.
void time_passages(Replica& replica, Random& random) {
  const Setup& setup = *replica.setup;
  const core::PassageSamples samples = setup.spin_job().get<core::PassageSamples>();
  for (std::uint32_t target = 0; target < samples.distances; ++target) {
    const auto height = static_cast<double>(std::bit_width(setup.passage.distances[target] - 1));
    std::exponential_distribution<double> time(std::pow(setup.eps, height));
    for (std::uint32_t i = 0; i < samples.passages; ++i)
      replica.tallies[samples.at(target, i)] = std::bit_cast<std::int64_t>(time(random));
  }
  replica.progress.done = 1;
}

class StaircaseDriver final : public Driver {
 public:
  void advance(std::span<Replica* const> replicas, const TimeSlice& /*slice*/) override {
    for (Replica* replica : replicas) {
      const core::SpinJob job = replica->setup->spin_job();
      Random random(core::key_at(job.key, {0, replica->progress.replica}).value);
      job.stop == core::Stop::at_passage ? time_passages(*replica, random)
                                         : coarsen(*replica, random);
      ++replica->progress.step;
    }
  }
};

}  // namespace

Engine staircase_engine() {
  return {.name = "staircase",
          .version = 1,
          .automatic = false,
          .traits = {.approximation = "it takes the limit of small eps",
                     .experiments = {"equilibrium", "quench", "passage"},
                     .folds = false,
                     .measures_open_chain = true,
                     .needs_bit_planes = false,
                     .times_many_passages = true,
                     .limits = {.least_eps = 1e-12,
                                .greatest_eps = 1e-3,
                                .takes_zero_eps = false,
                                .most_sites = 1e17,
                                .longest_passage = 1e15,
                                .latest_time = 1e300},
                     .defaults = {.passage_end = [](double, double) { return 1e300; },
                                  .replicas = 8,
                                  .sites =
                                      [](double eps, double start, double end) {
                                        return 1e4 / long_chain_density(eps, start, end);
                                      },
                                  .passages = 1000}},
          .unsupported_part = why_not_east_chain,
          .cost = [](const Setup&) { return Cost{.events = 1, .seconds = 0.01}; },
          .on_cpu = make_driver<StaircaseDriver>};
}

}  // namespace eastsim
