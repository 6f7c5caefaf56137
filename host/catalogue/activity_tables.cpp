#include "catalogue/activity_tables.hpp"

namespace eastsim::activity {
namespace {

void add_profile(Table& table, const Place& place, const Solution& solution, unsigned sites) {
  const double floor = 1e-12 * solution.density();
  for (unsigned site = 0; site < sites; ++site) {
    const double up = solution.profile.empty() ? kNone : solution.profile[site];
    // Far beyond the front, what is left is rounding.
    table.rows.push_back(
        {place.eps, static_cast<double>(place.side), *place.s, site + 1.0, up < floor ? 0 : up});
  }
}

}  // namespace

Table activity_table(const std::string& name, const ActivityRequest& request,
                     const std::vector<Place>& places, const Answers& answers) {
  Table table{name,
              {"eps", "sites", "s", "theta", "activity", "susceptibility", "density",
               "rate_function", "method", "bond"}};
  if (name == "profile") table.columns = {"eps", "sites", "s", "site", "density"};
  if (name == "transition") table.columns = {"eps", "sites", "s_c", "susceptibility"};
  for (const Place& place : places) {
    if (!answers.contains(place) || place.s.has_value() == (name == "transition")) continue;
    const Answer& answer = answers.at(place);
    const Solution& solution = answer.solution;
    const unsigned sites = request.problem_at(place).lattice.sites;
    const double side = place.side;
    if (name == "transition") {
      table.rows.push_back({place.eps, side, answer.s, solution.variance / sites});
    } else if (name == "profile") {
      add_profile(table, place, solution, sites);
    } else {
      table.rows.push_back({place.eps, side, answer.s, solution.theta, solution.flips / sites,
                            solution.variance / sites, solution.density(),
                            solution.rate(answer.s) / sites, answer.method,
                            solution.bond == 0 ? kNone : solution.bond});
    }
  }
  return table;
}

}  // namespace eastsim::activity
