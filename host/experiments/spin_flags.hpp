// The flags that the experiments on spins share, and the filling in of their defaults.
#pragma once

#include <functional>
#include <string>

#include "base/temperatures.hpp"
#include "engines/traits.hpp"

namespace eastsim {

inline constexpr double kEarliestTime = 1e-6;

// In these functions, `limits` are the widest_limits() of the experiment.

/// The flag sites, and the flags of the rule.
Parameters lattice_parameters(const EngineLimits& limits, double usual_sites = 4096);
/// The same flags, for an experiment that calls grow_default_sites().
Parameters growing_lattice_parameters(const EngineLimits& limits, double usual_sites = 4096);
/// Those flags again, for an experiment in which each value of the sweep may have its own --sites.
Parameters swept_lattice_parameters(const EngineLimits& limits, double usual_sites = 4096);
Parameter save_spins_parameter();
/// A flag for a time that takes one value, or one for each eps.
Parameter time_for_each_eps(std::string name, std::string help, double latest);

/// A time as a user would type it, such as 1e24.
std::string time_text(double time);

/// Fills in the flags of lattice_parameters(). By default a torus has about as many sites as a
/// ring.
void complete_lattice(Settings& settings, double usual_sites = 4096);
/// Gives each eps its own --sites. Call it after complete_lattice(), once the times are known. For
/// an engine that has its own default of --sites, that is sites_at(eps, sweep_index).
void complete_swept_lattice(Settings& settings,
                            const std::function<double(double, std::size_t)>& sites_at);
/// Doubles each value of --sites until it holds enough up-spins at density_at(sweep_index), if
/// EngineDefaults::grows_in_the_cold applies. Call it only if the flag was not given.
void grow_default_sites(Settings& settings, const std::function<double(std::size_t)>& density_at);

/// Before version 1.7, auto had the defaults of the lists for every model but the East chain.
void take_defaults_of_lists(Settings& settings);
/// The function `complete` as it was then, for FormerDefaults.
template <void (*complete)(Settings&)>
void as_for_lists(Settings& settings) {
  take_defaults_of_lists(settings);
  complete(settings);
}

/// Gives the setting `name` one value for each value of the sweep. If it was not given, each is
/// fallback(value, sweep_index), rounded to three digits.
void complete_for_each(Settings& settings, const std::string& sweep, const std::string& name,
                       const std::function<double(double, std::size_t)>& fallback);
/// The same for a time, whose default is kept within the engine's EngineDefaults::latest_time.
void complete_for_each_eps(Settings& settings, const std::string& name,
                           const std::function<double(double, std::size_t)>& fallback);

}  // namespace eastsim
