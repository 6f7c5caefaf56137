// The models of a sweep over spin systems, and the points that are made from them.
#pragma once

#include <string>
#include <vector>

#include "engines/traits.hpp"
#include "model/setup/point.hpp"
#include "model/spin_model.hpp"

namespace eastsim {

/// The parsed settings that every experiment on spins has.
class SpinSweep {
 public:
  explicit SpinSweep(const Settings& settings);

  /// The values of --eps. It is empty for an experiment that sweeps something else.
  [[nodiscard]] const std::vector<double>& eps() const { return eps_; }
  [[nodiscard]] const EngineTraits& engine() const { return engine_; }

  /// The model at one value of the sweep. The models of a sweep differ only in their size.
  [[nodiscard]] const SpinModel& model(std::size_t sweep_index = 0) const {
    return models_[sweep_index < models_.size() ? sweep_index : 0];
  }
  [[nodiscard]] const SpinModel& model_at_eps(double eps) const;
  /// The same rule on an open chain of this length.
  [[nodiscard]] SpinModel open_chain(double sites) const;

  /// A point whose spins are counted at these times. The caller still has to give it a start.
  [[nodiscard]] Point counted_point(const SpinModel& model, double eps,
                                    std::vector<double> times) const;
  /// A point at which nothing is measured yet.
  [[nodiscard]] Point bare_point(const SpinModel& model, double eps,
                                 std::vector<double> times) const;

  /// The relaxation time from which default end times follow. On the East chain it depends on the
  /// engine, because each engine keeps the fit that it was released with.
  [[nodiscard]] double nominal_relaxation_time(double eps) const;

 private:
  const EngineTraits& engine_;
  core::Rule rule_;
  std::shared_ptr<const Graph> graph_;  ///< The graph that the user gave, or null.
  bool folds_;
  bool saves_spins_;
  std::vector<double> eps_;
  std::vector<SpinModel> models_;  ///< One for each value of --sites.
};

/// For a default that follows from the model's time scale. If it has none, this throws BadInput,
/// which asks for `flags`.
void require_time_scale(const SpinModel& model, const std::string& flags);

/// Sets the workload of a point that has about this many up-spins for a time `span`.
void expect_work(Point& point, const SpinModel& model, double up_spins, double span);

inline constexpr double kFewestUpSpins = 10;

/// Whether, at this density, a model has enough up-spins to stand for an infinite one.
bool is_large_enough(const SpinModel& model, double density);
/// A warning if it does not.
std::vector<std::string> size_advice(const SpinModel& model, double density);

std::vector<std::string> operator+(std::vector<std::string> first,
                                   const std::vector<std::string>& second);

}  // namespace eastsim
