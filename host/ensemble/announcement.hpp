// What a run says of itself before it starts.
#pragma once

#include "ensemble/forecast.hpp"
#include "ensemble/hardware.hpp"

namespace eastsim {

inline constexpr double kDay = 86400;

/// The experiment, its engines and the hardware.
std::string heading_of(const Plan& plan, const std::vector<Point>& points, const Hardware& hardware,
                       unsigned ranks);
std::string estimate_text(const Forecast& cost, const Hardware& hardware);

/// Both as a note, and a warning if it would take more than a day.
void announce(const std::string& heading, const Hardware& hardware, const Forecast& cost,
              const RunOptions& options);

}  // namespace eastsim
