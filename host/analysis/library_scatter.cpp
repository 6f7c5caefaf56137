#include "analysis/library_scatter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "engines/replay/library/shape.hpp"
#include "experiments/spin_sweep.hpp"

namespace eastsim {

bool has_libraries(const Settings& settings) {
  return has(settings, "engine") && has_libraries(lower_case(settings.words.at("engine")));
}

double usual_stretch(double density) { return std::min(rounded(500 / density, 2), 6.7e7); }

LibraryScatter::LibraryScatter(const Point& point)
    : point_(point), facts_(point.setup.spin_job().get<core::LibraryFacts>()) {}

void LibraryScatter::add(Tallies tallies) {
  if (facts_.libraries == 0 || tallies[facts_.widest_exit()] == 0) return;
  const double log_exit = std::log(core::same_bits<double>(tallies[facts_.widest_exit()]));
  if (sums_.replicas() == 0) first_ = log_exit;
  sums_.add(std::array{log_exit - first_, (log_exit - first_) * (log_exit - first_)});
}

double LibraryScatter::scatter() const {
  return sums_.replicas() > 1 ? std::sqrt(stats::variance(sums_.sums(), 0, 1)) : kNone;
}

double LibraryScatter::widest_exit() const {
  return sums_.replicas() > 0 ? std::exp(first_ + sums_.sums().mean(0)) : kNone;
}

void LibraryScatter::check_bias(double error, Output& out) const {
  // Whatever else goes into an error, the libraries' scatter does.
  error = std::fmax(error, scatter() / std::sqrt(sums_.sums().replicas()));
  const double bias = scatter() * scatter();
  if (!(bias > error)) return;
  out.warn(fmt::format(
      "the libraries scatter by {:.2g}, so the logarithm of a time may be biased by {:.2g}, which "
      "is more than its error of {:.2g}; take --records {} or more, since --replicas cannot reduce "
      "that",
      scatter(), bias, error,
      std::min<double>(
          replay::kMostRecords,
          rounded(2 * point_.setup.method.option(replay::kRecordsFlag) * bias / error, 2))));
}

void LibraryScatter::report(Output& out) const {
  if (facts_.libraries == 0) return;
  Rows& table = out.open("libraries", {"eps", "flip", "records", "widest_exit", "library_scatter"});
  if (sums_.replicas() == 0) return;
  const char* flip = facts_.passages == 0 ? "" : point_.label == 0 ? "up" : "down";
  table.add(row_of(point_.value, flip, point_.setup.method.option(replay::kRecordsFlag),
                   widest_exit(), scatter()));
}

}  // namespace eastsim
