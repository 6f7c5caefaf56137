#include "theory/activity/error_bounds.hpp"

namespace eastsim::activity {

ErrorBounds& ErrorBounds::operator+=(const ErrorBounds& other) {
  theta += other.theta;
  flips += other.flips;
  variance += other.variance;
  rate += other.rate;
  density += other.density;
  profile += other.profile;
  return *this;
}

ErrorBounds only_theta(double error) {
  return {error, HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL};
}

ErrorBounds difference_between(const Solution& first, const Solution& second) {
  ErrorBounds apart{.theta = std::abs(first.theta - second.theta),
                    .flips = std::abs(first.flips - second.flips),
                    .rate = std::abs(first.rate - second.rate),
                    .density = std::abs(first.density() - second.density())};
  for (std::size_t site = 0; site < std::min(first.profile.size(), second.profile.size()); ++site)
    apart.profile = std::max(apart.profile, std::abs(first.profile[site] - second.profile[site]));
  return apart;
}

Solution supported_part(Solution solution, const ErrorBounds& errors, const Accuracy& accuracy,
                        Shortfall cause) {
  bool is_whole = true;
  const auto check = [&](double& value, double error, double tolerance) {
    if (error <= tolerance * std::abs(value)) return;
    value = kNone;
    is_whole = false;
  };
  check(solution.theta, errors.theta, accuracy.tolerance);
  check(solution.flips, errors.flips, accuracy.of_means());
  check(solution.variance, errors.variance, kVarianceTolerance);
  check(solution.rate, errors.rate, accuracy.of_rate());
  if (!(errors.density <= std::max(accuracy.of_means() * solution.density(), kLeastDensity) &&
        errors.profile <= accuracy.of_means())) {
    solution.profile.clear();
    is_whole = false;
  }
  if (!is_whole && solution.shortfall == Shortfall::none) solution.shortfall = cause;
  return solution;
}

}  // namespace eastsim::activity
