#include "experiment/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "experiment/experiment.hpp"
#include "stats/fit.hpp"

namespace eastsim {
namespace {

/// A decay, interpolated in its logarithm.
struct Decay {
  std::vector<double> x, log_p;

  void add(double at, double p) {
    if (!(p > 0) || !std::isfinite(at) || (!x.empty() && at <= x.back())) return;
    x.push_back(at);
    log_p.push_back(std::log(p));
  }
  double operator()(double at) const { return std::exp(stats::interpolated(x, log_p, at)); }
};

std::vector<double> sweep_of(const Table& table) {
  std::vector<double> values = table.numbers("eps");
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

Decay superdomain_persistence(const Table& superdomain) {
  const Table equilibrium = superdomain.where("ratio", 1.0);
  if (equilibrium.rows.empty()) throw BadInput("--superdomain has no finished replica at ratio 1");
  Decay decay;
  decay.add(0, 1);
  for (std::size_t row = 0; row < equilibrium.rows.size(); ++row) {
    decay.add(equilibrium.number(row, "dr"), equilibrium.number(row, "P1"));
  }
  return decay;
}

/// P1 against ln t, for one way of timing a passage.
Decay predict(const Table& series, const std::string& average, const Decay& persistence,
              Table& predictions) {
  Decay decay;
  for (std::size_t row = 0; row < series.rows.size(); ++row) {
    const double log_time =
        average == "log" ? series.number(row, "mean_log") : std::log(series.number(row, "mean"));
    const double p = persistence(series.number(row, "d_scaled"));
    decay.add(log_time, p);
    predictions.rows.push_back({series.cell(row, "eps"), series.cell(row, "flip"), average,
                                series.cell(row, "d"), std::exp(log_time), p});
  }
  return decay;
}

}  // namespace

std::vector<Table> compare(const Table& relaxation, const Table& passage,
                           const Table& superdomain) {
  const Decay persistence = superdomain_persistence(superdomain);
  Table comparison{"comparison",
                   {"eps", "t", "P1", "P1_err", "C", "C_err", "P1_down_mean", "P1_down_log",
                    "P1_up_mean", "P1_up_log"}};
  Table predictions{"predictions", {"eps", "flip", "average", "d", "t", "P1"}};
  if (relaxation.rows.empty()) throw BadInput("--equilibrium has no finished replica");
  for (const double eps : sweep_of(relaxation)) {
    const Table times = passage.where("eps", eps);
    if (times.rows.empty()) {
      throw BadInput(fmt::format("eps does not match: --equilibrium has {}, and --passage has {}",
                                 list_text(sweep_of(relaxation)), list_text(sweep_of(passage))));
    }
    std::vector<Decay> four;
    for (const char* flip : {"down", "up"}) {
      for (const char* average : {"mean", "log"}) {
        four.push_back(predict(times.where("flip", flip), average, persistence, predictions));
      }
    }
    const Table measured = relaxation.where("eps", eps);
    for (std::size_t i = 0; i < measured.rows.size(); ++i) {
      std::vector<Cell>& row = comparison.rows.emplace_back();
      for (const char* column : {"eps", "t", "P1", "P1_err", "C", "C_err"}) {
        row.push_back(measured.cell(i, column));
      }
      for (const Decay& decay : four) row.emplace_back(decay(std::log(measured.number(i, "t"))));
    }
  }
  return {comparison, predictions};
}

}  // namespace eastsim
