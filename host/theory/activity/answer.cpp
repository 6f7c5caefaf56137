#include "theory/activity/answer.hpp"

#include <fmt/format.h>

#include "theory/activity/peak.hpp"
#include "theory/activity/solvers.hpp"

namespace eastsim::activity {
namespace {

/// The search for a peak reads theta'', and needs theta only to this tolerance.
constexpr double kPeakTolerance = 1e-7;

std::string empty_columns(const ActivityPoint& point, const Answer& answer) {
  const Solution& solution = answer.solution;
  using Columns = std::vector<std::pair<const char*, double>>;
  const Columns columns = point.s
                              ? Columns{{"theta", solution.theta},
                                        {"activity", solution.flips},
                                        {"susceptibility", solution.variance},
                                        {"density", solution.density()},
                                        {"rate_function", solution.rate}}
                              : Columns{{"s_c", answer.s}, {"susceptibility", solution.variance}};
  std::vector<std::string> empty;
  for (const auto& [name, value] : columns) {
    if (std::isnan(value)) empty.emplace_back(name);
  }
  if (point.s && empty.size() == columns.size()) return "all values are";
  return series_text(empty, "and") + (empty.size() == 1 ? " is" : " are");
}

/// What may help where DMRG fails for a reason other than its bond dimension.
std::string remedy_for_dmrg(const ActivityPoint& point) {
  return point.size <= kMostExactSites
             ? "; try --method exact"
             : fmt::format("; --method exact does better, for --sites up to {}", kMostExactSites);
}

std::string cause_of(const ActivityRequest& request, const ActivityPoint& point,
                     const Answer& answer) {
  const unsigned bond = request.accuracy.max_bond;
  const bool may_loosen = point.s && std::isnan(answer.solution.theta) &&
                          request.accuracy.tolerance < kLoosestTolerance;
  const std::string looser = fmt::format(
      "--tolerance {}", number_text(std::min(100 * request.accuracy.tolerance, kLoosestTolerance)));
  switch (answer.solution.shortfall) {
    case Shortfall::bond: {
      std::vector<std::string> remedies;
      if (bond < kLargestBond)
        remedies.push_back(fmt::format("--max-bond {}", std::clamp(2 * bond, 32U, kLargestBond)));
      if (may_loosen) remedies.push_back(looser);
      return fmt::format("--max-bond {} is too small{}", bond,
                         remedies.empty() ? "" : "; try " + series_text(remedies, "or"));
    }
    case Shortfall::sweeps:
      return "DMRG did not converge" + (may_loosen ? "; try " + looser : remedy_for_dmrg(point));
    case Shortfall::slow_modes:
      return "the chain has modes that are too slow for DMRG" + remedy_for_dmrg(point);
    case Shortfall::rounding:
      return "the largest eigenvalues are too close together for double precision";
    case Shortfall::no_peak:
      return "the susceptibility has no peak";
    default:
      return "the search for the peak did not converge";
  }
}

Answer answer_by(const std::string& method, const Problem& problem, const Accuracy& accuracy,
                 bool has_bias) {
  const auto solve = method == "exact" ? solve_exactly : solve_by_dmrg;
  if (has_bias) return {method, accuracy.tolerance, problem.s, solve(problem, accuracy)};
  const Peak peak = find_peak([&](double s) {
    return solve(problem.at(s), {kPeakTolerance, accuracy.max_bond, true});
  });
  return {method, 0, peak.s, {.variance = peak.variance, .shortfall = peak.shortfall}};
}

}  // namespace

Answer answer_at(const ActivityRequest& request, const ActivityPoint& point) {
  const auto by = [&](const std::string& method) {
    return answer_by(method, request.problem_at(point), request.accuracy, point.s.has_value());
  };
  const auto falls_short = [](const Answer& answer) {
    return answer.solution.shortfall != Shortfall::none;
  };
  Answer answer = by(request.method_at(point));
  if (falls_short(answer) && answer.method == "dmrg" && request.may_fall_back(point))
    answer = by("exact");
  if (falls_short(answer)) {
    answer.shortfall =
        fmt::format("{} empty: {}", empty_columns(point, answer), cause_of(request, point, answer));
  }
  return answer;
}

}  // namespace eastsim::activity
