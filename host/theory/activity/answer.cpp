#include "theory/activity/answer.hpp"

#include <fmt/format.h>

#include "theory/activity/peak.hpp"
#include "theory/activity/solvers.hpp"

namespace eastsim::activity {
namespace {

/// The search for a peak reads theta'', and needs theta only to this tolerance.
constexpr double kPeakTolerance = 1e-7;

std::string empty_columns(const ActivityPoint& point, const Answer& answer) {
  if (!point.s) return std::isnan(answer.s) ? "s_c and susceptibility are" : "susceptibility is";
  if (std::isnan(answer.solution.theta)) return "the values are";
  return std::isnan(answer.solution.flips) ? "all values but theta are" : "susceptibility is";
}

std::string cause_of(const ActivityRequest& request, const Answer& answer) {
  switch (answer.solution.shortfall) {
    case Shortfall::bond:
      return fmt::format("--max-bond {} is too small{}", request.accuracy.max_bond,
                         std::isnan(answer.solution.theta) && request.printed != "transition"
                             ? " for --tolerance " + number_text(request.accuracy.tolerance)
                             : "");
    case Shortfall::sweeps:
      return fmt::format("DMRG did not converge; take a larger {}--eps, or fewer --sites",
                         request.printed == "transition" ? "" : "--tolerance or ");
    case Shortfall::rounding:
      return "the largest eigenvalues are too close together for double precision";
    case Shortfall::no_peak:
      return "the susceptibility has no peak";
    default:
      return "the search for the peak did not converge";
  }
}

}  // namespace

Answer answer_at(const ActivityRequest& request, const ActivityPoint& point) {
  const Problem problem = request.problem_at(point);
  const std::string method = request.method_at(point);
  const auto solve = method == "exact" ? solve_exactly : solve_by_dmrg;
  const Accuracy& accuracy = request.accuracy;
  if (point.s) return {method, accuracy.tolerance, *point.s, solve(problem, accuracy)};
  const Peak peak = find_peak([&](double s) {
    return solve(problem.at(s), {kPeakTolerance, accuracy.max_bond, true});
  });
  return {method, 0, peak.s, {.variance = peak.variance, .shortfall = peak.shortfall}};
}

std::string shortfall_text(const ActivityRequest& request, const ActivityPoint& point,
                           const Answer& answer) {
  return fmt::format("at {}, {} empty: {}", point.text(), empty_columns(point, answer),
                     cause_of(request, answer));
}

}  // namespace eastsim::activity
