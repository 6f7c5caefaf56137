#include "theory/activity/command/tables.hpp"

#include <set>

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
                      {"rate_function", solution.rate / sites},
                      {"method", answer.method},
                      {"bond", solution.bond == 0 ? kNone : solution.bond}});
    }
  }
  EpsTerms(request.given, table.numbers("eps")).add_column(table, "T");
  AsGiven(request.given).restore(table);
  return table;
}

std::vector<ActivityPoint> points_in_folder(const ActivityRequest& request,
                                            const Answers& answers) {
  std::vector<ActivityPoint> points;
  std::set<ActivityPoint> listed;
  const auto list = [&](const ActivityPoint& point) {
    if (listed.insert(point).second) points.push_back(point);
  };
  for (const ActivityPoint& point : request.points) list(point);
  for (const auto& entry : answers) list(entry.first);
  return points;
}

std::vector<Table> folder_tables(const ActivityRequest& request, const Answers& answers) {
  const std::vector<ActivityPoint> points = points_in_folder(request, answers);
  std::vector<Table> tables;
  for (const char* name : {"activity", "profile", "transition"})
    tables.push_back(activity_table(name, request, points, answers));
  return tables;
}

}  // namespace eastsim::activity
