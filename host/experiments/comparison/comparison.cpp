#include "experiments/comparison/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace eastsim {
namespace {

using stats::Estimate;

/// A decay, interpolated in its logarithm where its neighbouring points are near enough.
class Decay {
 public:
  struct Knot {
    Estimate x, p;
    double distance = 1;
  };

  /// `shared` says that all knots come from the same replicas, whose errors then do not average
  /// out.
  explicit Decay(bool shared) : shared_(shared) {}

  void add(const Knot& knot) {
    const bool rises = knots_.empty() || knot.x.value > knots_.back().x.value;
    if (knot.p.value > 0 && std::isfinite(knot.x.value) && rises) knots_.push_back(knot);
  }

  /// Whether a value inside its range has been left empty.
  [[nodiscard]] bool was_too_coarse() const { return too_coarse_; }

  Estimate operator()(double at) {
    const auto after =
        std::ranges::lower_bound(knots_, at, {}, [](const Knot& k) { return k.x.value; });
    if (after == knots_.end()) return {};
    if (after == knots_.begin()) return after->x.value == at ? after->p : Estimate{};
    const Knot& a = *(after - 1);
    const Knot& b = *after;
    const double fall = std::log(a.p.value / b.p.value);
    if (b.x.value != at && (fall > 0.7 || b.distance > 2 * a.distance)) {
      too_coarse_ = true;
      return {};
    }
    const double share = (at - a.x.value) / (b.x.value - a.x.value);
    const double from_a = (1 - share) * a.x.error;
    const double from_b = share * b.x.error;
    const double shift = shared_ ? from_a + from_b : std::hypot(from_a, from_b);
    const double p = a.p.value * std::exp(-share * fall);
    return {p, p * std::hypot(shift * fall / (b.x.value - a.x.value),
                              std::lerp(a.p.error / a.p.value, b.p.error / b.p.value, share))};
  }

 private:
  std::vector<Knot> knots_;
  bool shared_;
  bool too_coarse_ = false;
};

std::vector<double> sweep_of(const Table& table) {
  std::vector<double> values = table.numbers("eps");
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

Decay superdomain_persistence(const Table& superdomain) {
  const Table equilibrium = superdomain.where("ratio", 1.0);
  if (equilibrium.rows.empty()) throw BadInput("--superdomain has no finished replica at ratio 1");
  Decay decay(true);
  decay.add({{0, 0}, {1, 0}});
  for (std::size_t row = 0; row < equilibrium.rows.size(); ++row) {
    decay.add({{equilibrium.number(row, "dr"), 0}, estimate_in(equilibrium, row, "P1")});
  }
  return decay;
}

/// The predicted P1 against ln t, for one way of timing a passage.
Decay predict(const Table& series, const std::string& flip, const std::string& average,
              Decay& persistence, Table& predictions) {
  Decay decay(flip == "up");
  for (std::size_t row = 0; row < series.rows.size(); ++row) {
    const Estimate mean = estimate_in(series, row, "mean");
    const Estimate log_time = average == "log"
                                  ? estimate_in(series, row, "mean_log")
                                  : Estimate{std::log(mean.value), mean.error / mean.value};
    const Estimate p = persistence(series.number(row, "d_scaled"));
    const double time = std::exp(log_time.value);
    decay.add({log_time, p, series.number(row, "d")});
    add_row(predictions, {{"eps", series.number(row, "eps")},
                          {"flip", flip},
                          {"average", average},
                          {"d", series.number(row, "d")},
                          {"t", Estimate{time, time * log_time.error}},
                          {"P1", p}});
  }
  return decay;
}

}  // namespace

Analysis compare(const Table& relaxation, const Table& passage, const Table& superdomain) {
  Decay persistence = superdomain_persistence(superdomain);
  Table comparison{
      "comparison",
      {"eps", "t", "P1", "P1_err", "C", "C_err", "P1_down_mean", "P1_down_log", "P1_up_mean",
       "P1_up_log", "P1_down_mean_err", "P1_down_log_err", "P1_up_mean_err", "P1_up_log_err"}};
  bool too_coarse = false;
  Table predictions{"predictions", {"eps", "flip", "average", "d", "t", "P1", "P1_err", "t_err"}};
  if (relaxation.rows.empty()) throw BadInput("--equilibrium has no finished replica");
  for (const double eps : sweep_of(relaxation)) {
    const Table times = passage.where("eps", eps);
    if (times.rows.empty()) {
      throw BadInput(fmt::format(
          "the runs do not match: --equilibrium has eps = {}, and --passage has eps = {}",
          list_text(sweep_of(relaxation)), list_text(sweep_of(passage))));
    }
    std::map<std::string, Decay> decays;
    for (const char* flip : {"down", "up"}) {
      for (const char* average : {"mean", "log"}) {
        decays.emplace(fmt::format("P1_{}_{}", flip, average),
                       predict(times.where("flip", flip), flip, average, persistence, predictions));
      }
    }
    const Table measured = relaxation.where("eps", eps);
    for (std::size_t i = 0; i < measured.rows.size(); ++i) {
      const double time = measured.number(i, "t");
      Row row{{"eps", eps},
              {"t", time},
              {"P1", estimate_in(measured, i, "P1")},
              {"C", estimate_in(measured, i, "C")}};
      for (auto& [column, decay] : decays) row.emplace_back(column, decay(std::log(time)));
      add_row(comparison, row);
    }
    for (const auto& entry : decays) too_coarse = too_coarse || entry.second.was_too_coarse();
  }
  Analysis analysis{{comparison, predictions}, {}};
  if (persistence.was_too_coarse()) {
    analysis.warnings.emplace_back(
        "P1 in predictions.csv is empty where the superdomain run's samples are too far apart to "
        "interpolate; give that run more --steps or --dr");
  }
  if (too_coarse) {
    analysis.warnings.emplace_back(
        "the predictions in comparison.csv are empty where the passage run's distances are too far "
        "apart to interpolate; give that run more --distances");
  }
  return analysis;
}

}  // namespace eastsim
