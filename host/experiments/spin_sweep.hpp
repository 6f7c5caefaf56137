// What the experiments on spin chains share: the sweep, sample times, and the ring's observables.
#pragma once

#include <string>
#include <vector>

#include "engines/registry.hpp"
#include "model/time_scales.hpp"
#include "plan/experiment.hpp"

namespace eastsim {

inline constexpr double kEarliestTime = 1e-6;
inline constexpr double kLowestTemperature = 0.0724;
inline constexpr double kHighestTemperature = 1e6;
inline constexpr double kLargestRing = 1 << 26;

/// eps and temperature.
Parameters sweep_parameters(bool or_zero);
/// sites, and the flags of the rule.
Parameters lattice_parameters(double usual_sites = 4096);
/// The same where each value of the sweep may have its own --sites.
Parameters swept_lattice_parameters(double usual_sites = 4096);
Parameter save_spins_parameter();
Parameter time_for_each_eps(std::string name, std::string help,
                            double latest = latest_accepted_time());
/// times, t-max, t-min and per-decade.
Parameters sample_time_parameters();

/// As it would be typed.
std::string time_text(double time);

/// Completes those of lattice_parameters(). A torus by default has about as many sites as the ring.
void complete_lattice(Settings& settings, double usual_sites = 4096);

/// After that, and the times, for swept_lattice_parameters(). A stretch of a long chain has by
/// default stretch(eps, place) sites.
void complete_swept_lattice(Settings& settings,
                            const std::function<double(double, std::size_t)>& stretch);

/// Replaces one list, if it is given, by the other.
void temperatures_to_eps(Settings& settings, const std::string& temperatures,
                         const std::string& eps);

/// Turns temperatures into eps.
void complete_sweep(Settings& settings);

/// Gives a setting one value for each of the sweep's: the one given, or else fallback(value,
/// place), to three digits.
void complete_for_each(Settings& settings, const std::string& sweep, const std::string& name,
                       const std::function<double(double, std::size_t)>& fallback);
/// The same for a time, which is kept within the engine's TimeDefaults.
void complete_for_each_eps(Settings& settings, const std::string& name,
                           const std::function<double(double, std::size_t)>& fallback);

/// Completes the settings of sample_time_parameters(), but for t-max.
void complete_sample_times(Settings& settings);

/// The completed settings of sample_time_parameters().
class SampleGrid {
 public:
  explicit SampleGrid(const Settings& settings);

  /// The times given; or else points evenly spaced in the logarithm, and then the end. They rise.
  [[nodiscard]] std::vector<double> times(std::size_t sweep_index) const;

  /// With so many tallies at each time, beyond a ring's counts of spins.
  [[nodiscard]] PointSize least_size(std::size_t sweep_index, std::size_t tallies) const;

  [[nodiscard]] std::vector<std::string> advice(std::size_t sweep_index) const;

  std::vector<double> given, starts, ends;
  double per_decade;
};

/// At whole fractions of a decade from `start` on, and then `end`.
std::vector<double> logarithmic_times(double start, double end, double per_decade);

/// The completed settings that every experiment on chains has.
class Chains {
 public:
  explicit Chains(const Settings& settings);

  /// With the sites of this place in the sweep, and not of the first.
  [[nodiscard]] Chains at(std::size_t sweep_index) const;

  /// A ring, or a stretch of a long chain, whose up-spins are counted at `times`. It has no start.
  [[nodiscard]] Point ring(double eps, std::vector<double> times) const;
  /// With nothing measured.
  [[nodiscard]] Point point(double eps, core::Lattice shape, std::vector<double> times) const;

  /// What the paper's theory is about.
  [[nodiscard]] bool is_east_chain() const;
  [[nodiscard]] core::Rates rates_at(double eps) const;
  /// Infinite where a threshold blocks much of the lattice.
  [[nodiscard]] double rough_tau(double eps) const;
  /// The same, but there it is that of the spins that can flip.
  [[nodiscard]] double settling_time(double eps) const;
  /// In which a spin that can flip at eps = 0 does so, at the longest.
  [[nodiscard]] double time_to_stop() const;
  /// After a time `span` at eps.
  [[nodiscard]] double rough_density(double eps, double start, double span) const;
  /// Of about `up_spins` for a time `span`.
  [[nodiscard]] Workload work_of(double eps, double up_spins, double span, double samples) const;
  /// Sets that of a point.
  void expect_work(Point& point, double up_spins, double span) const;

  /// Whether, at this density, a ring has enough up-spins to stand for a long chain.
  [[nodiscard]] bool is_long(double density) const;
  /// A warning if it has not.
  [[nodiscard]] std::vector<std::string> size_advice(double density) const;

  std::vector<double> sweep, sides;
  bool libraries;  ///< the engine has them
  core::Lattice lattice;
  std::uint32_t sites;
  core::Rule rule;
  bool fold;
  bool saves_spins;
};

std::vector<std::string> operator+(std::vector<std::string> first,
                                   const std::vector<std::string>& second);

/// The observable of a point, to switch it on.
template <class Observable>
Observable& measure(Point& point) {
  return std::get<core::SpinJob>(point.setup.job).measurements.get<Observable>();
}

/// The place of a time in a point's schedule.
std::uint32_t sample_at(const Point& point, double time);

/// With the sites that go with this value of the sweep.
Chains chains_for(const Settings& settings, double eps);

/// What default end times take for tau. On the East chain, the engine's TimeDefaults name the fit.
double nominal_relaxation_time(const Settings& settings, double eps);

}  // namespace eastsim
