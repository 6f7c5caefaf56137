// A rule on a lattice of a given size, and the rough time scales and workloads that follow.
#pragma once

#include "eastsim/core/model/facilitation_rule.hpp"
#include "eastsim/core/model/rates.hpp"
#include "model/workload.hpp"

namespace eastsim {

class SpinModel {
 public:
  /// `lattice` has the sites that are kept as bit planes. That is all `sites` of them, or none for
  /// an engine that keeps only a list of up-spins. `folds` is false under --no-fold.
  SpinModel(const core::Rule& rule, const core::Lattice& lattice, double sites, bool folds)
      : rule_(rule), lattice_(lattice), sites_(sites), folds_(folds) {}

  [[nodiscard]] const core::Rule& rule() const { return rule_; }
  [[nodiscard]] const core::Lattice& lattice() const { return lattice_; }
  [[nodiscard]] double sites() const { return sites_; }
  /// Whether this is the model that the paper's theory is about.
  [[nodiscard]] bool is_east_chain() const { return rule_.is_east_chain_on(lattice_); }
  [[nodiscard]] SpinModel without_softness() const;

  [[nodiscard]] core::Rates rates_at(double eps) const;

  /// Whether rough_tau() has been fitted for this model. It has not for a graph, or for a rule that
  /// has no name.
  [[nodiscard]] bool has_time_scale() const;
  /// A rough relaxation time. It is infinite where much of the lattice is blocked, and if the model
  /// has no time scale.
  [[nodiscard]] double rough_tau(double eps) const;
  /// The same as rough_tau(), except where that is infinite. There this is the relaxation time of
  /// the spins that can flip.
  [[nodiscard]] double settling_time(double eps) const;
  /// The mean time that the slowest mobile up-spin takes to flip down at eps = 0.
  [[nodiscard]] double time_to_stop() const;
  /// A rough density of up-spins after a time `span` at eps, from the density `start`.
  [[nodiscard]] double rough_density(double eps, double start, double span) const;
  /// The density that a default size has to allow for: that of an infinite lattice at the very end.
  [[nodiscard]] double final_density(double eps, double start, double span) const;
  /// The work of running about this many up-spins for a time `span`.
  [[nodiscard]] Workload work_of(double eps, double up_spins, double span, double samples) const;

 private:
  /// rough_density() for an infinite lattice, which has no last up-spin to keep.
  [[nodiscard]] double bulk_density(double eps, double start, double span) const;
  /// The density that coarsening has reached at nu = T ln t.
  [[nodiscard]] double plateau_density(double nu) const;
  /// The events in a unit of time, besides soft ones, if a spin with f = 1 has `rate` of them.
  [[nodiscard]] double events_from_neighbours(double up_spins, double rate) const;

  core::Rule rule_;
  core::Lattice lattice_;
  double sites_;
  bool folds_;
};

}  // namespace eastsim
