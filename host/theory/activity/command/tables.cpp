#include "theory/activity/command/tables.hpp"

#include "base/row.hpp"

namespace eastsim::activity {
namespace {

void add_profile(Table& table, const ActivityPoint& point, const Solution& solution,
                 unsigned sites) {
  const double floor = 1e-12 * solution.density();
  for (unsigned site = 0; site < sites; ++site) {
    const double up = solution.profile.empty() ? kNone : solution.profile[site];
    // Far beyond the front, what is left is rounding.
    add_row(table, {{"eps", point.eps},
                    {"sites", point.size},
                    {"s", *point.s},
                    {"site", site + 1.0},
                    {"density", up < floor ? 0 : up}});
  }
}

}  // namespace

Table activity_table(const std::string& name, const ActivityRequest& request,
                     const std::vector<ActivityPoint>& points, const Answers& answers) {
  Table table{name,
              {"eps", "sites", "s", "theta", "activity", "susceptibility", "density",
               "rate_function", "method", "bond"}};
  if (name == "profile") table.columns = {"eps", "sites", "s", "site", "density"};
  if (name == "transition") table.columns = {"eps", "sites", "s_c", "susceptibility"};
  for (const ActivityPoint& point : points) {
    if (!answers.contains(point) || point.s.has_value() == (name == "transition")) continue;
    const Answer& answer = answers.at(point);
    const Solution& solution = answer.solution;
    const unsigned sites = request.problem_at(point).lattice.sites;
    const double side = point.size;
    if (name == "transition") {
      add_row(table, {{"eps", point.eps},
                      {"sites", side},
                      {"s_c", answer.s},
                      {"susceptibility", solution.variance / sites}});
    } else if (name == "profile") {
      add_profile(table, point, solution, sites);
    } else {
      add_row(table, {{"eps", point.eps},
                      {"sites", side},
                      {"s", answer.s},
                      {"theta", solution.theta},
                      {"activity", solution.flips / sites},
                      {"susceptibility", solution.variance / sites},
                      {"density", solution.density()},
                      {"rate_function", solution.rate(answer.s) / sites},
                      {"method", answer.method},
                      {"bond", solution.bond == 0 ? kNone : solution.bond}});
    }
  }
  return table;
}

}  // namespace eastsim::activity
