// What an engine declares: its row in the table of engines. Nothing outside its own folders and its
// row knows more of it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/parameter.hpp"
#include "eastsim/eastsim.hpp"
#include "engines/costs.hpp"
#include "engines/driver.hpp"
#include "engines/gpu_backend.hpp"

namespace eastsim {

/// A flag of one engine, for a whole number above zero. Manifests, fingerprints, messages and the
/// table of --dry-run all follow from it.
struct EngineOption {
  Parameter parameter;
  std::string unit;  ///< as in "512 states"
  /// If the flag is not given, each point takes the cheapest of these.
  std::vector<std::uint32_t> candidates;
  std::uint32_t (*usual)(const Setup&) = nullptr;  ///< or this, if there are none
};

/// What default times on the East chain follow from. Defaults are part of a run's identity, so
/// these stay as they are when a limit rises.
struct TimeDefaults {
  enum class Fit { warm, cold, deep };

  double latest;
  Fit tau;  ///< warm_, rough_ or deep_relaxation_time()
};

/// A run for the first-launch check.
struct KernelTrial {
  Request request;
  void (*adjust)(Setup&);  ///< changes what no flag can
};

struct Engine {
  std::string name;
  /// Rises whenever a seed would produce anything else. Replicas of two versions never mix.
  int version;
  bool automatic;  ///< --engine auto may take it
  /// Each replica first makes a random library, which is why the engine is not exact. Experiments
  /// give it a stretch of a long chain, and defaults of its own: see experiment/libraries.hpp.
  bool has_libraries = false;
  std::string approximation = {};  ///< how, for the opening line and the manifest
  bool folds = true;               ///< --no-fold changes what it does
  double latest_time;              ///< that its clock resolves
  TimeDefaults defaults;
  std::vector<EngineOption> options = {};
  /// What it cannot run in this setup, or nothing.
  std::string (*why_unsupported)(const Setup&);
  Cost (*cost)(const Setup&);
  std::unique_ptr<Driver> (*on_cpu)();
  const StateFormat* state = nullptr;  ///< null if it keeps nothing in Replica::engine_state

  std::string gpu_substitute = {};  ///< that auto takes in its place under --backend cuda
  /// Between them they need every kernel of the port, or all that libraries do.
  std::vector<Request> kernel_requests = {};

  /// For what a short run of the user's own setup would not reach.
  std::optional<KernelTrial> further_trial = {};

  [[nodiscard]] bool has_kernels() const { return gpu::backends().contains(name); }
  [[nodiscard]] gpu::GpuBackend gpu_backend() const { return gpu::backends().at(name)(); }
  [[nodiscard]] std::unique_ptr<Driver> on_gpu(int device) const {
    return gpu_backend().driver(device);
  }
  [[nodiscard]] bool has_option(const std::string& flag) const;
};

// What several rows share.

/// The clock of an engine that goes from event to event resolves no later time.
inline constexpr double kLatestFlipTime = 1e16;

/// Nor does that of any exact engine.
inline constexpr double kLatestExactTime = 1e24;

/// The flag of every engine that draws from the zone tables.
EngineOption basin_option();

/// The objection of an engine that runs nothing else.
std::string why_not_east_chain(const Setup& setup);

/// A moment of equilibrium on a ring or a torus, for kernel_requests.
Request brief_run(const std::string& engine, double side, double dimension = 1,
                  double right_weight = 0);

}  // namespace eastsim
