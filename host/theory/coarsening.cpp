#include "theory/coarsening.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace eastsim::theory {

double removed_before(double a, unsigned stage) {
  if (stage == 0 || a == 1) return stage;
  // The margin keeps a power that should be whole from falling just short.
  return std::floor(std::pow(a, stage - 1) * (1 + 1e-10));
}

Coarsening::Coarsening(double eps0)
    : down_share_(1 / (1.0L + eps0)), start_mean_(1 + 1.0L / eps0) {}

Coarsening::Coarsening(const std::vector<double>& start) : start_(1) {
  long double total = 0;
  for (const double p : start) total += p;
  for (const double p : start) {
    start_mean_ += start_.size() * (p / total);
    start_.push_back(p / total);
  }
}

void Coarsening::prepare(std::size_t longest) {
  if (!start_.empty() && weights_.size() <= longest) weights_ = log_derivative(start_, longest + 1);
}

long double Coarsening::weight(std::size_t d) const {
  if (!start_.empty()) return weights_[d];
  const long double exponent = d * std::log(down_share_);
  return exponent < -50 ? 1 : -std::expm1(exponent);
}

double Coarsening::mean_length(std::size_t removed) {
  prepare(removed);
  if (removed < summed_) {
    summed_ = 0;
    sum_ = 0;
  }
  for (; summed_ < removed; ++summed_) sum_ += weight(summed_ + 1) / (summed_ + 1);
  return static_cast<double>(start_mean_ * std::exp(sum_));
}

double Coarsening::reach(std::size_t removed) {
  if (removed == 0 && !start_.empty()) return static_cast<double>(start_.size() - 1);
  // Past both ranges the tail falls faster than exp(-d / range).
  const auto start_range = static_cast<double>(std::max<long double>(start_mean_, start_.size()));
  return std::ceil(12 * static_cast<double>(removed) + 32 * start_range);
}

std::vector<double> Coarsening::distribution(std::size_t removed, std::size_t longest) {
  std::vector<double> p(longest);
  if (removed == 0) {
    for (std::size_t d = 1; d <= longest; ++d) {
      p[d - 1] =
          static_cast<double>(start_.empty()      ? (1 - down_share_) * std::pow(down_share_, d - 1)
                              : d < start_.size() ? start_[d]
                                                  : 0);
    }
    return p;
  }
  prepare(longest);
  Series derivative(longest + 1);
  for (std::size_t d = removed + 1; d <= longest; ++d) derivative[d] = weight(d);
  const Series rest = exp_of_minus(derivative);
  // Terms of order 1 / d cancel, which leaves an error of about five roundings of that.
  constexpr long double kResolved = 4e10 * std::numeric_limits<long double>::epsilon();
  std::size_t resolved = std::min(removed, longest);
  for (std::size_t d = removed + 1; d <= longest; ++d) {
    if (-rest[d] * d < kResolved) continue;
    p[d - 1] = static_cast<double>(-rest[d]);
    resolved = d;
  }
  p.resize(resolved);
  return p;
}

double frozen_density(double c0, double time) { return c0 * std::exp(c0 * std::expm1(-time)); }

double frozen_distribution(double c0, double time, unsigned length) {
  // 1 - G = (1 - G(0)) exp(b z), where b is the share of the first stage that is over.
  const double b = -c0 * std::expm1(-time);
  double sum = 0;
  double term = 1;
  for (unsigned k = 0; k < length && term > 0; term *= b / ++k) {
    sum += term * c0 * std::pow(1 - c0, length - 1 - k);
  }
  return sum - term;
}

double scaling_function(double x) {
  if (x < 1) return 0;
  // rho(k - y) as a series in y on each unit interval. Every term is positive.
  std::array<long double, 80> terms{1};
  const auto interval = static_cast<int>(std::ceil(x - 1));
  for (int k = 2; k <= interval; ++k) {
    const auto previous = terms;
    long double partial = 0;
    terms[0] = 0;
    for (std::size_t i = 1; i < terms.size(); ++i) {
      partial = (partial + previous[i - 1]) / k;
      terms[i] = partial / i;
      terms[0] += terms[i] / (i + 1) / (k - 1);
    }
  }
  long double rho = 0;
  for (std::size_t i = terms.size(); i-- > 0;) rho = rho * (interval + 1.0L - x) + terms[i];
  return static_cast<double>(rho / x);
}

}  // namespace eastsim::theory
