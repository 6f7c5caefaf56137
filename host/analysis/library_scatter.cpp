#include "analysis/library_scatter.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engines/registry.hpp"

namespace eastsim {

LibraryScatter::LibraryScatter(const Point& point)
    : point_(point),
      time_scale_(point.setup.spin_job().get<core::LibraryTimeScale>()),
      noise_(point.setup.spin_job().get<core::LibraryNoise>()) {}

void LibraryScatter::add(Tallies tallies) {
  if (noise_.noises != 0) imbalance_ += core::same_bits<double>(tallies[noise_.imbalance()]);
  ++libraries_;
  if (time_scale_.libraries == 0 || tallies[time_scale_.widest_exit()] == 0) return;
  const double log_exit = std::log(core::same_bits<double>(tallies[time_scale_.widest_exit()]));
  if (sums_.replicas() == 0) first_ = log_exit;
  sums_.add(std::array{log_exit - first_, (log_exit - first_) * (log_exit - first_)});
}

double LibraryScatter::scatter() const {
  return sums_.replicas() > 1 ? std::sqrt(stats::variance(sums_.sums(), 0, 1)) : kNone;
}

double LibraryScatter::known_scatter() const {
  if (libraries_ < kEnoughLibraries) return kNone;
  return sums_.replicas() == 0 ? 0 : scatter();
}

double LibraryScatter::widest_exit() const {
  return sums_.replicas() > 0 ? std::exp(first_ + sums_.sums().mean(0)) : kNone;
}

void LibraryScatter::check_bias(double error, Output& out) const {
  // The error is never less than what the libraries' scatter alone would give.
  error = std::fmax(error, scatter() / std::sqrt(sums_.sums().replicas()));
  // One replica has no error bar, and a bias matters once it is plain to see.
  constexpr double kErrorOfOneReplica = 0.1;
  if (std::isnan(error)) error = kErrorOfOneReplica;
  const auto bias_warning = engine_named(point_.setup.method.engine).bias_warning;
  if (bias_warning == nullptr) return;
  if (const std::string text = bias_warning(
          point_.setup, {sums_.sums().replicas(), scatter(), error, imbalance_ / libraries_});
      !text.empty())
    out.warn(text);
}

void LibraryScatter::report(Output& out) const {
  if (time_scale_.libraries == 0) return;
  Rows& table = out.open("libraries", {"eps", "flip", "records", "widest_exit", "library_scatter"});
  if (sums_.replicas() == 0) return;
  const PassageTargets& passage = point_.setup.passage;
  const char* flip = passage.distances.empty() ? "" : passage.start_up ? "down" : "up";
  table.add({{"eps", point_.value},
             {"flip", flip},
             {"records", point_.setup.method.option(kRecordsFlag)},
             {"widest_exit", widest_exit()},
             {"library_scatter", scatter()}});
}

}  // namespace eastsim
