// What a run says of itself before it starts.
#pragma once

#include "run/forecast.hpp"
#include "run/schedule/hardware.hpp"

namespace eastsim {

inline constexpr double kDay = 86400;

/// The experiment, its engines and the hardware.
std::string heading_of(const Plan& plan, const std::vector<Point>& points, const Hardware& hardware,
                       unsigned ranks);
std::string estimate_text(const Forecast& cost, const Hardware& hardware);

/// For a request that would take more than a day, a clause on what the engine that is not exact
/// would take. Nothing if that cannot run it, or would gain little.
std::string shortcut_text(const Request& request, const Forecast& cost, unsigned threads,
                          const RunOptions& options);

/// Both as a note, and a warning if it would take more than a day.
void announce(const std::string& heading, const Hardware& hardware, const Forecast& cost,
              const std::string& shortcut, const RunOptions& options);

}  // namespace eastsim
