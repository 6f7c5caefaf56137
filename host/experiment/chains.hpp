// What the experiments on spin chains share: the sweep, sample times, and the ring's observables.
#pragma once

#include <string>
#include <vector>

#include "engine/engines.hpp"
#include "experiment/experiment.hpp"

namespace eastsim {

inline constexpr double kEarliestTime = 1e-6;
inline constexpr double kLargestRing = 1 << 26;

/// eps and temperature.
Parameters sweep_parameters(bool or_zero);
Parameter sites_parameter();
Parameter time_for_each_eps(std::string name, std::string help, double latest = kLatestTime);
/// times, t-max, t-min and per-decade.
Parameters sample_time_parameters();

/// Whether a completed setting has one value for each eps.
bool is_given_for_each_eps(const std::string& name);

/// That the engine which the settings name can resolve.
double latest_time(const Settings& settings);

/// Turns temperatures into eps.
void complete_sweep(Settings& settings);

/// Gives a setting one value for each eps: the one given, or else fallback(eps, place in sweep).
void complete_for_each_eps(Settings& settings, const std::string& name,
                           const std::function<double(double, std::size_t)>& fallback);

/// Completes the settings of sample_time_parameters(), but for t-max.
void complete_sample_times(Settings& settings);

/// Points evenly spaced in the logarithm, at whole fractions of a decade, and then `end`; or else
/// the times given. They rise.
std::vector<double> sample_times(const Settings& settings, std::size_t place, double end);

/// Only the rates, sites and samples of its job are set. Its schedule is `times`.
Point chain_point(const Settings& settings, double eps, std::uint32_t sites,
                  std::vector<double> times);

/// Sets the workload of a point that has about `up_spins` for a time `span`.
void expect_work(Point& point, double up_spins, double span);

/// The place of a time in a point's schedule.
std::uint32_t sample_at(const Point& point, double time);

/// C, P1 and P0 at a sample of a ring whose sample 0 is at time 0.
struct Relaxation {
  stats::Estimate correlation, persistent_up, persistent_down;
};
Relaxation relaxation_at(const Point& point, const stats::Jackknife& sums, std::uint32_t sample);

// Rough fits to measurements, for default end times and for planning.
double rough_relaxation_time(double eps);
/// What default end times take for tau. The tree and the lanes keep an earlier fit, which is too
/// high where only zones are of use, since their bytes depend on it.
double nominal_relaxation_time(const Settings& settings, double eps);
double rough_passage_time(double eps, double distance);

}  // namespace eastsim
