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

namespace eastsim {

struct Analysis {
  std::vector<Table> tables;
  Table summary;
  std::vector<std::string> warnings = {};
};

/// Of one replica.
struct PointSize {
  std::size_t samples = 0;
  std::size_t tallies = 0;
};

/// An experiment with its settings, parsed once. `place` counts the values of the sweep.
class Study {
 public:
  virtual ~Study() = default;

  /// Their keys, methods and layouts are left for points_of() to set.
  [[nodiscard]] virtual std::vector<Point> points(std::size_t sweep_index) const = 0;

  /// A bound on those points together, without building them, for a quick refusal.
  [[nodiscard]] virtual PointSize least_size(std::size_t /*sweep_index*/) const { return {}; }

  /// Adds these points' rows to each table, and returns those of the summary. The tables exist
  /// even if nothing is read.
  [[nodiscard]] virtual Table analyse(std::size_t sweep_index, std::span<const Point> points,
                                      const Reader& read, Output& out) const = 0;

  /// Warnings that are known before anything runs.
  [[nodiscard]] virtual std::vector<std::string> advice(std::size_t /*sweep_index*/) const {
    return {};
  }

  /// Any tables that follow from the summary of the whole sweep.
  [[nodiscard]] virtual Analysis conclude(const Table& /*summary*/) const { return {}; }
};

/// Defaults that have changed since a release, with which its folders still continue.
struct FormerDefaults {
  void (*complete)(Settings&) = nullptr;  ///< fills in these flags as it did
  std::vector<std::string> flags = {};
};

struct Experiment {
  std::string name;
  std::string description;
  std::string sweep;  ///< the parameter to which a run can add values, if there is one
  Parameters parameters;
  /// Checks settings against each other, and fills in the defaults that depend on others.
  /// Completing twice changes nothing.
  void (*complete)(Settings&);
  /// The settings name the engine, as it was asked for.
  std::unique_ptr<Study> (*parse)(const Settings&);
  std::vector<plot::Figure> (*figures)(const std::vector<Table>&);
  FormerDefaults former = {};
};

template <class Kind>
std::unique_ptr<Study> parse_as(const Settings& settings) {
  return std::make_unique<Kind>(settings);
}

/// The build writes this from the list in host/CMakeLists.txt. NAME.cpp defines NAME_experiment().
const std::vector<Experiment>& experiments();

inline constexpr double kMostReplicas = 1e9;

/// replicas, engine, the engines' options and no-fold.
Parameters ensemble_parameters(double default_replicas);

}  // namespace eastsim
