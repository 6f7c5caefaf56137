#include <algorithm>
#include <cmath>

#include "model/blocking.hpp"
#include "model/graphs/random_regular.hpp"
#include "model/setup/kinds.hpp"
#include "model/setup/random_words.hpp"

namespace eastsim {
namespace {

using namespace core;

/// The first up-spin of a chain that is known to have one: a geometric variate cut off at the end.
uint32_t first_up_site(const SpinJob& job, double density, uint64_t replica) {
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

/// Draws independent spins, given that they are not stuck all down. Drawing until that holds could
/// take a million tries, so the second try is conditioned on it.
void draw_spins(const SpinJob& job, double density, uint64_t replica, uint64_t* up) {
  const uint64_t threshold = threshold_of(density);
  const auto draw_from = [&](Stream stream, uint32_t first) {
    for_each_random_word(job.key, stream, replica, job.sites(), [&](uint32_t site, uint32_t word) {
      up[site / 64] |= static_cast<uint64_t>(word < threshold && site >= first) << (site % 64);
    });
  };
  draw_from(Stream::start, 0);
  if (!job.rule.freezes_all_down() || !job.ring()) return;
  if (std::any_of(up, up + job.words(), [](uint64_t word) { return word != 0; })) return;
  const uint32_t first = first_up_site(job, density, replica);
  set_bit(up, first);
  draw_from(Stream::restart, first + 1);
}

}  // namespace

JobSummary summary_of(const SpinJob& job) {
  // Passages are short and many.
  return {"chains", job.schedule.samples, job.sites(), job.stop == Stop::at_passage ? 500.0 : 8.0};
}

SpinJob with_pointers(SpinJob job, const JobArrays& arrays) {
  job.schedule.times = arrays.schedule;
  job.schedule.marks = arrays.marks;
  job.graph.shared = arrays.graph;
  return job;
}

Layout lay_out_job(SpinJob& job) {
  Layout layout{job.plane(Plane::kinds)};
  job.measurements.for_each([&](auto& observable) {
    observable.state = static_cast<std::uint32_t>(layout.state_size);
    layout.state_size += observable.state_words(job.lattice);
  });
  if (job.graph.is_random) {
    job.graph.state = static_cast<std::uint32_t>(layout.state_size);
    layout.state_size += job.lattice.degree_sum / 2;
  }
  for (const Role role : {Role::summed, Role::separate, Role::spins}) {
    job.measurements.for_each([&]<class Observable>(Observable& observable) {
      if (Observable::kRole != role) return;
      observable.tallies = static_cast<std::uint32_t>(layout.tally_size);
      observable.fields(job.lattice, job.schedule.samples,
                        [&](const FieldLabel& label, auto... shape) {
                          Field field{label.name, role, layout.tally_size, shape...};
                          field.axes = label.axes;
                          field.cost = label.cost;
                          layout.tally_size += field.size();
                          if (field.size() != 0) layout.fields.push_back(field);
                        });
    });
  }
  return layout;
}

void start_job(const SpinJob& job, Replica& replica) {
  const Setup& setup = *replica.setup;
  uint64_t* up = replica.words.data() + job.plane(Plane::up);
  uint64_t* origin = replica.words.data() + job.plane(Plane::origin);
  replica.progress.window = 1.0 / (1.0 + job.rates.up);
  if (job.graph.is_random) {
    draw_regular_graph(job.key, replica.progress.replica, job.lattice.greatest_degree,
                       {reinterpret_cast<uint32_t*>(replica.words.data() + job.graph.state),
                        job.lattice.degree_sum});
  }
  if (setup.start_spins.empty()) {
    draw_spins(job, setup.start_density, replica.progress.replica, up);
  } else {
    std::copy(setup.start_spins.begin(), setup.start_spins.end(), up);
  }
  if (job.watch != Watch::first_flips) std::copy_n(up, job.words(), origin);
  if (const auto& tallies = job.get<BlockedSites>(); tallies.starts != 0) {
    const Blocked blocked =
        blocked_in(job.lattice, job.rule, up, job.graph.of(replica.words.data()));
    replica.tallies[tallies.up()] = blocked.up;
    replica.tallies[tallies.down()] = blocked.down;
    replica.tallies[tallies.any()] = blocked.up + blocked.down != 0 ? 1 : 0;
  }
  for (uint32_t target = 0; target < job.get<PassageTimes>().targets; ++target) {
    set_bit(origin, job.schedule.marks[target]);
    job.get<PassageTimes>().forget(replica.view(), target);
  }
}

double with_sampling(const SpinJob& job, double samples, double seconds) {
  // These costs are left out for the East and FA family, whose choice of engine must stay as it is.
  const double for_blocked =
      job.rule.is_tabulated_on(job.lattice) && job.get<BlockedSites>().starts != 0
          ? job.sites() * 2e-8
          : 0;
  const double for_graph = job.graph.is_random ? job.lattice.degree_sum * 5e-8 : 0;
  return seconds + job.sites() * 3e-9 + samples * job.words() * 2e-7 + (for_blocked + for_graph);
}

double separate_tally_seconds(const SpinJob& job) {
  double seconds = 0;
  job.measurements.for_each([&](const auto& one) { seconds += one.extra_seconds(job.lattice); });
  return job.schedule.samples * seconds;
}

void resample(SpinJob& job, std::vector<double>& schedule, std::vector<double> times) {
  job.schedule.samples = static_cast<std::uint32_t>(times.size());
  schedule = std::move(times);
}

}  // namespace eastsim
