#include "experiments/replica_rows.hpp"

#include <algorithm>

#include "analysis/spin_counts.hpp"
#include "analysis/sums.hpp"
#include "experiments/labels.hpp"
#include "model/scales.hpp"

namespace eastsim {
namespace {

using AddRow = std::function<void(const Row&)>;

void add_sample_rows(const Point& point, Tallies tallies, const AddRow& add) {
  using core::Count;
  const Setup& setup = point.setup;
  const core::SpinJob job = setup.spin_job();
  const std::vector<double> values(
      tallies.begin(),
      tallies.begin() + static_cast<std::ptrdiff_t>(setup.tallies_of(Role::summed)));
  const stats::Sums own(values.data(), nullptr, 1);
  const double if_from_zero = setup.schedule[0] == 0 ? 1 : kNone;
  const bool is_in_equilibrium = setup.stages.empty() && setup.start_spins.empty() &&
                                 setup.start_density == up_density(setup.eps);
  auto stage = setup.stages.begin();
  for (std::uint32_t sample = 0; sample < job.schedule.samples; ++sample) {
    const auto count = [&](Count which) { return own[job.count(which, sample)]; };
    const RelaxationValues now = relaxation_in(job, setup.eps, own, sample);
    Row row;
    if (!setup.stages.empty()) {
      if (sample == stage->end_sample) ++stage;
      row = {{"stage", stage - setup.stages.begin() + 1},
             {"eps", stage->eps},
             {"t_stage", setup.stage_times[sample]}};
    }
    row.insert(
        row.end(),
        {{"t", setup.schedule[sample]},
         {"density", count(Count::up) / setup.sites()},
         {"C", is_in_equilibrium ? if_from_zero * correlation_in(point, own, sample) : kNone},
         {"P", (count(Count::persistent_up) + count(Count::persistent_down)) / setup.sites()},
         {"P1", if_from_zero * now.persistent_up},
         {"P0", if_from_zero * now.persistent_down},
         {"up", count(Count::up)},
         {"up_again", count(Count::up_again)},
         {"persistent_up", count(Count::persistent_up)},
         {"persistent_down", count(Count::persistent_down)}});
    if (setup.records_flips())
      row.emplace_back("flips", own[job.get<core::FlipHistograms>().flips(sample)]);
    add(row);
  }
}

void add_passage_rows(const Point& point, Tallies tallies, const AddRow& add) {
  const core::SpinJob job = point.setup.spin_job();
  const PassageTargets& passage = point.setup.passage;
  for (std::uint32_t target = 0; target < passage.distances.size(); ++target) {
    const std::vector<double> times = passage_times(job, tallies, target);
    for (std::size_t i = 0; i < times.size(); ++i)
      add({{"flip", passage.start_up ? "down" : "up"},
           {"d", passage.distances[target]},
           {"sample", i},
           {"t", times[i]}});
  }
}

void add_superdomain_rows(const Point& point, Tallies tallies, const AddRow& add) {
  using core::SuperdomainCount;
  const core::SuperdomainJob job = point.setup.superdomain_job();
  for (std::uint32_t sample = 0; sample < job.samples; ++sample) {
    const auto count = [&](SuperdomainCount which) {
      return static_cast<double>(tallies[job.count(which, sample)]);
    };
    const double superspins = count(SuperdomainCount::superspins);
    const double length = superspins >= 2 ? count(SuperdomainCount::total_length) : kNone;
    add({{"dr", job.schedule[sample]},
         {"P1", superspins >= 2 ? count(SuperdomainCount::persistent) / job.size : kNone},
         {"P0", count(SuperdomainCount::unswept) / length},
         {"mean_length", length / superspins / core::kSuperdomainUnit},
         {"superspins", superspins}});
  }
}

}  // namespace

Table replica_rows(const Plan& plan, const Point& point, Tallies tallies) {
  // A point's name begins with the column of its value, as in eps=0.1, unless the run has only one.
  const std::string column = experiment_named(plan.experiment).sweep.empty()
                                 ? ""
                                 : point.name.substr(0, point.name.find('='));
  const std::string seed = std::to_string(tallies.seed);
  Table table{"replicas", {}};
  const AddRow add = [&](const Row& own) {
    Row row{{"seed", seed}, {"replica", tallies.replica}};
    if (!column.empty()) row.emplace(row.begin(), column, point.value);
    row.insert(row.end(), own.begin(), own.end());
    for (std::size_t i = table.columns.size(); i < row.size(); ++i)
      table.columns.emplace_back(row[i].column);
    add_row(table, row);
  };
  if (std::holds_alternative<core::SuperdomainJob>(point.setup.job)) {
    add_superdomain_rows(point, tallies, add);
  } else {
    point.setup.passage.distances.empty() ? add_sample_rows(point, tallies, add)
                                          : add_passage_rows(point, tallies, add);
  }
  add_swept_columns(plan, plan.combinations[point.combination], table);
  return table;
}

}  // namespace eastsim
