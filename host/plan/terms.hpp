// Shows a plan's points in the terms that its user chose: temperatures or eps.
#pragma once

#include "base/temperatures.hpp"
#include "plan/planning.hpp"

namespace eastsim {

EpsTerms terms_of(const Plan& plan);

/// The table with its column "point" rewritten.
Table in_users_terms(Table table, const Plan& plan);

}  // namespace eastsim
