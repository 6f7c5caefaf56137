#include "model/spin_model.hpp"

#include <algorithm>
#include <cmath>

#include "model/mobility.hpp"
#include "model/rules/named_models.hpp"
#include "model/scales.hpp"
#include "model/threshold_time_scales.hpp"
#include "model/time_scales.hpp"

namespace eastsim {
namespace {

/// Above this eps, folding saves fewer events than its coin tosses waste.
constexpr double kGreatestFoldedEps = 0.5;

}  // namespace

SpinModel SpinModel::without_softness() const {
  SpinModel hard = *this;
  hard.rule_.softness = 0;
  return hard;
}

core::Rates SpinModel::rates_at(double eps) const {
  return core::make_rates(eps, folds_ && is_east_chain() && eps <= kGreatestFoldedEps);
}

bool SpinModel::has_time_scale() const {
  return !rule_.is_tabulated_on(lattice_) ||
         (rule_.has_condition && model_with(rule_.condition, lattice_.dimension) != nullptr);
}

double SpinModel::rough_tau(double eps) const {
  if (!has_time_scale()) return HUGE_VAL;
  if (rule_.is_cooperative()) {
    return 1 / (1 / cooperative_relaxation_time(eps, rule_, lattice_) +
                rule_.softness * std::min(eps, 1.0));
  }
  return is_east_chain() ? rough_relaxation_time(eps)
                         : rough_relaxation_time(eps, rule_, lattice_.dimension);
}

double SpinModel::settling_time(double eps) const {
  const double tau = rough_tau(eps);
  return rule_.may_block(lattice_) && std::isinf(tau) ? time_between_blocks(eps, rule_) : tau;
}

double SpinModel::time_to_stop() const {
  return rule_.is_cooperative() ? 1 / std::min(1.0, slowest_mobility(rule_, lattice_.dimension))
                                : 1;
}

double SpinModel::rough_density(double eps, double start, double span) const {
  const double density = bulk_density(eps, start, span);
  return rule_.may_block(lattice_) ? density : std::max(density, 1 / sites_);
}

double SpinModel::final_density(double eps, double start, double span) const {
  // Softness removes up-spins exponentially, but the work follows their mean over the span.
  const double lifetimes = rule_.softness * span;
  return std::max(up_density(eps),
                  bulk_density(eps, start, span) * (1 + lifetimes) * std::exp(-lifetimes));
}

double SpinModel::bulk_density(double eps, double start, double span) const {
  if (rule_.may_block(lattice_)) {
    // Independent spins at this density have about as many that can flip as an ageing lattice has.
    const double ageing = std::min(start, 0.3 / (1 + 0.1 * std::log1p(eps * span)));
    return std::max(up_density(eps), span < rough_tau(eps) ? ageing : 0);
  }
  // Up-spins that can hop merge as in diffusion-limited coalescence.
  const double hops = span * eps * rule_.right_weight;
  const double merged = lattice_.dimension == 1 ? 1 / std::sqrt(1 + hops) : 1 / (1 + hops);
  const double softened = 1 / (1 + rule_.softness * span);
  // Under the East rule, softness thins out the up-spins that coarsening has left by then.
  const double plateau = rule_.is_east()
                             ? softened * plateau_density(log_time(eps, span * softened))
                             : plateau_density(log_time(eps, span));
  const double coarsened = std::fmin(std::min({start, merged, softened}), plateau);
  return std::max(up_density(eps), coarsened);
}

double SpinModel::plateau_density(double nu) const {
  const double d = lattice_.dimension;
  if (d == 1 || !rule_.is_east()) return 0.65 * std::exp2(-nu * d);
  // This is a fit to quenches up to nu = 3.5. The first stages of a torus remove fewer up-spins.
  const double late = std::max(nu, 0.0);
  return 0.3 * std::exp2(-d * (late + 1.5 * std::expm1(-late / 2)));
}

double SpinModel::events_from_neighbours(double up_spins, double rate) const {
  const std::uint32_t d = lattice_.dimension;
  if (!rule_.may_block(lattice_)) return up_spins * rate * rule_.summed(d, d);
  // About one attempt in three finds a site that is no longer allowed.
  const double density = std::min(1.0, up_spins / sites_);
  if (rule_.is_tabulated_on(lattice_))
    return 1.5 * sites_ * rate * (mean_mobility(rule_, lattice_, density) - rule_.softness);
  return 1.5 * sites_ * allowed_share(density, rule_, d) * rate * rule_.from_neighbours(d, d);
}

Workload SpinModel::work_of(double eps, double up_spins, double span, double samples) const {
  const double rate = 2 * up_density(eps) / (rates_at(eps).foldable != 0 ? 0.7 + 0.34 / eps : 1);
  const double soft_events = rule_.softness * (sites_ * eps + up_spins);
  const double hard_events = events_from_neighbours(up_spins, rate);
  const double events = span * (hard_events + soft_events);
  return {events, up_spins * span, std::min(events, 2.0 * sites_), samples, span};
}

}  // namespace eastsim
