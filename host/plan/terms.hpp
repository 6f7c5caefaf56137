// Shows a plan's points and figures in the terms that its user chose: temperatures or eps.
#pragma once

#include "base/temperatures.hpp"
#include "plan/planning.hpp"

namespace eastsim {

EpsTerms terms_of(const Plan& plan);

/// The flag of the sweep, such as "--temperature" or "--rates".
std::string sweep_flag(const Plan& plan);
/// Values of the sweep, as in "T = 0.5,0.4".
std::string sweep_text(const Plan& plan, const std::vector<double>& values);

/// The table with its column "point" rewritten.
Table in_users_terms(Table table, const Plan& plan);

/// The experiment's figures of these tables.
plot::Figures figures_of(const Plan& plan, std::vector<Table> tables);

}  // namespace eastsim
