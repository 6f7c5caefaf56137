// What an experiment declares. Threads, GPUs, MPI, the run folder and the command line need no
// more.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "analysis/output.hpp"
#include "base/parameter.hpp"
#include "eastsim/table.hpp"
#include "figures/figure.hpp"
#include "model/setup/point.hpp"
#include "plan/plan.hpp"

namespace eastsim {

struct Analysis {
  std::vector<Table> tables;
  Table summary;
  std::vector<std::string> warnings = {};
  std::vector<std::string> notes = {};  ///< The sentences for Result::notes.
};

/// The size of one replica of a point.
struct PointSize {
  std::size_t samples = 0;
  std::size_t tallies = 0;
};

/// An experiment with its settings, parsed once. `sweep_index` counts the values of the sweep.
class Study {
 public:
  virtual ~Study() = default;

  /// The points at one value of the sweep. points_of() sets their keys, methods and layouts.
  [[nodiscard]] virtual std::vector<Point> points(std::size_t sweep_index) const = 0;

  /// A lower bound on the size of those points together. It is found without building them, so that
  /// a request that is far too large is refused quickly.
  [[nodiscard]] virtual PointSize least_size(std::size_t /*sweep_index*/) const { return {}; }

  /// Adds these points' rows to each table, and returns their rows of the summary. It has to open
  /// every table, even if no replica is finished.
  [[nodiscard]] virtual Table analyse(std::size_t sweep_index, std::span<const Point> points,
                                      const Reader& read, Output& out) const = 0;

  /// Warnings that are known before anything runs.
  [[nodiscard]] virtual std::vector<std::string> advice(std::size_t /*sweep_index*/) const {
    return {};
  }

  /// Says why a table can be left with no rows although replicas are finished, if that is known.
  [[nodiscard]] virtual std::string why_no_rows(const std::string& table) const;

  [[nodiscard]] virtual DerivedLists derived_lists() const { return {}; }

  /// Any tables that follow from the summary of the whole sweep. If the result has a summary, the
  /// terminal shows its columns.
  [[nodiscard]] virtual Analysis conclude(const Table& /*summary*/) const { return {}; }
};

/// Defaults that have changed since a release. The folders of a release still continue with them.
struct FormerDefaults {
  /// Each fills in the settings as some release did. The latest comes first.
  std::vector<void (*)(Settings&)> completions = {};
  std::vector<std::string> flags = {};
};

struct Experiment {
  std::string name;
  std::string description;
  std::string sweep;  ///< The flag to which a run can add values, or empty if there is none.
  Parameters parameters;
  /// Checks settings against each other, and fills in the defaults that depend on others.
  /// Completing twice changes nothing.
  void (*complete)(Settings&);
  /// Its settings name the engine as the user asked for it, which may be auto.
  std::unique_ptr<Study> (*parse)(const Settings&);
  std::vector<plot::Figure> (*figures)(const std::vector<Table>&);
  FormerDefaults former = {};
  /// The figures that compare the combinations of --sweep, given the columns of the swept flags.
  std::vector<plot::Figure> (*sweep_figures)(const std::vector<Table>&,
                                             const std::vector<std::string>&) = nullptr;
};

template <class Kind>
std::unique_ptr<Study> parse_as(const Settings& settings) {
  return std::make_unique<Kind>(settings);
}

/// The build writes this function from the list in host/CMakeLists.txt. It calls NAME_experiment(),
/// which experiments/NAME/NAME.cpp defines.
const std::vector<Experiment>& experiments();

inline constexpr double kMostReplicas = 1e9;

/// The flags replicas, engine, independent and no-fold, and the options of all engines.
Parameters ensemble_parameters(double default_replicas);

}  // namespace eastsim
