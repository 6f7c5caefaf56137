#include "experiments/stages.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/scales.hpp"

namespace eastsim {

double least_density(const SpinModel& model, double eps0, const std::vector<StagePlan>& stages) {
  double density = up_density(eps0);
  double least = 1;
  for (const StagePlan& stage : stages) {
    density = model.final_density(stage.eps, density, stage.times.back());
    least = std::min(least, density);
  }
  return least;
}

Point staged_ring(const SpinSweep& sweep, const SpinModel& model, double eps0,
                  std::vector<StagePlan> stages) {
  std::vector<double>& first = stages.front().times;
  if (first.front() != 0) first.insert(first.begin(), 0);
  // Late in a long protocol two times from the start can be equal, so the samples are numbered
  // first.
  std::vector<double> numbers;
  for (const StagePlan& stage : stages) numbers.resize(numbers.size() + stage.times.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  Point point = sweep.counted_point(model, eps0, numbers);
  Setup& setup = point.setup;
  setup.schedule.clear();
  double density = setup.start_density = up_density(eps0);
  double start = 0;
  for (const StagePlan& plan : stages) {
    for (const double time : plan.times) {
      setup.schedule.push_back(start + time);
      setup.stage_times.push_back(time);
    }
    const double span = plan.times.back();
    start += span;
    const double before = std::exchange(density, model.rough_density(plan.eps, density, span));
    Workload work = model.work_of(plan.eps, std::max(1.0, model.sites() * density), span,
                                  static_cast<double>(plan.times.size()));
    work.first_flips = model.sites() * std::max(0.0, before - density) +
                       (&plan == stages.data() ? work.first_flips : 0);
    work.events += work.first_flips;
    setup.stages.push_back({plan.eps, model.rates_at(plan.eps),
                            static_cast<std::uint32_t>(setup.schedule.size()), work});
  }
  return point;
}

}  // namespace eastsim
