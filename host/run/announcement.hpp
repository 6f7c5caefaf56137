// The opening lines of a run: what will run where, and what it will cost.
#pragma once

#include "run/forecast.hpp"
#include "run/schedule/hardware.hpp"

namespace eastsim {

inline constexpr double kDay = 86400;

/// A line that names the experiment, its engines and the hardware.
std::string heading_of(const Plan& plan, const std::vector<Point>& points, const Hardware& hardware,
                       unsigned ranks);
std::string estimate_text(const Forecast& cost, const Hardware& hardware);

/// For a request that would take more than a day, a clause that says how long the quickest
/// approximate engine would take. It is empty if none can run the request, or none would gain much.
std::string shortcut_text(const Request& request, const Forecast& cost, unsigned threads,
                          const RunOptions& options);

/// Gives the heading and the estimate as a note, and warns if the run would take more than a day.
void announce(const std::string& heading, const Hardware& hardware, const Forecast& cost,
              const std::string& shortcut, const RunOptions& options);

}  // namespace eastsim
