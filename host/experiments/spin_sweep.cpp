#include "experiments/spin_sweep.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "engines/registry.hpp"
#include "model/rule_flags.hpp"
#include "model/rules/small_torus.hpp"

namespace eastsim {

SpinSweep::SpinSweep(const Settings& settings)
    : engine_(traits_of(settings)),
      rule_(rule_of(settings)),
      folds_(!has(settings, "no-fold")),
      saves_spins_(has(settings, "save-spins")),
      eps_(numbers_or_none(settings, "eps")) {
  const Geometry geometry = geometry_of(settings, !engine_.measures_open_chain);
  graph_ = geometry.given_graph();
  for (const double side : numbers_or_none(settings, "sites")) {
    const bool has_planes = engine_.needs_bit_planes || geometry.is_graph();
    const core::Lattice lattice =
        geometry.lattice_with_side(has_planes ? side : 0, kMostSitesInPlanes);
    if (engine_.needs_bit_planes) check_rule_fits(rule_, lattice);
    models_.emplace_back(rule_, lattice, geometry.sites_with_side(side), folds_);
  }
  // A passage has no --sites, and an engine's own default of it comes last.
  if (models_.empty()) models_.push_back(open_chain(0));
}

const SpinModel& SpinSweep::model_at_eps(double eps) const {
  return model(static_cast<std::size_t>(std::ranges::find(eps_, eps) - eps_.begin()));
}

SpinModel SpinSweep::open_chain(double sites) const {
  return {rule_,
          {static_cast<std::uint32_t>(engine_.needs_bit_planes ? sites : 0), false},
          sites,
          folds_};
}

Point SpinSweep::counted_point(const SpinModel& model, double eps,
                               std::vector<double> times) const {
  Point point = bare_point(model, eps, std::move(times));
  const auto samples = static_cast<std::uint32_t>(point.setup.samples());
  measure<core::SiteCounts>(point).samples = samples;
  measure<core::BlockedSites>(point).starts =
      rule_.may_block(model.lattice()) && rule_.is_monotone() ? 1 : 0;
  if (saves_spins_) measure<core::SavedSpins>(point).samples = samples;
  return point;
}

Point SpinSweep::bare_point(const SpinModel& model, double eps, std::vector<double> times) const {
  sort_and_deduplicate(times);
  core::SpinJob job{};
  job.rates = model.rates_at(eps);
  job.lattice = model.lattice();
  job.rule = model.rule();
  job.schedule.samples = static_cast<std::uint32_t>(times.size());
  job.measurements.get<core::LibraryTimeScale>().libraries = engine_.has_library ? 1 : 0;
  job.measurements.get<core::LibraryNoise>().noises = engine_.measures_library_noise ? 1 : 0;
  job.segment_sites = core::kLongestSegment;
  job.graph.is_random = job.lattice.is_graph() && graph_ == nullptr;
  Setup setup{.job = job, .schedule = std::move(times), .eps = eps, .graph = graph_};
  if (!engine_.needs_bit_planes) setup.listed_sites = static_cast<std::uint64_t>(model.sites());
  return {"eps=" + number_text(eps), eps, std::move(setup)};
}

double SpinSweep::nominal_relaxation_time(double eps) const {
  const SpinModel& model = model_at_eps(eps);
  return model.is_east_chain() ? engine_.defaults.relaxation_time(eps) : model.settling_time(eps);
}

void require_time_scale(const SpinModel& model, const std::string& flags) {
  if (model.has_time_scale()) return;
  throw BadInput(fmt::format("{} is needed, because eastsim does not know the time scale of {}",
                             flags, model.lattice().is_graph() ? "a graph" : "this rule"));
}

void expect_work(Point& point, const SpinModel& model, double up_spins, double span) {
  const auto samples = static_cast<double>(point.setup.samples());
  point.setup.workload = model.work_of(point.value, up_spins, span, samples);
  point.setup.workload.horizon = point.setup.end();
}

bool is_large_enough(const SpinModel& model, double density) {
  return !model.lattice().periodic || model.sites() * density >= kFewestUpSpins;
}

std::vector<std::string> size_advice(const SpinModel& model, double density) {
  if (is_large_enough(model, density)) return {};
  return {
      fmt::format("a {0} has fewer than {1} up-spins, so the results are those of a small {0} and "
                  "not of an infinite system; take a larger --sites",
                  shape_name(model.lattice()), kFewestUpSpins)};
}

std::vector<std::string> operator+(std::vector<std::string> first,
                                   const std::vector<std::string>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace eastsim
