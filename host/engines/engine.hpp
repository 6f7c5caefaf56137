// An engine's entry in the registry. This is all that code outside the engine's folders knows of
// it.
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
#include "engines/traits.hpp"

namespace eastsim {

/// A flag that belongs to an engine, and takes a whole number above zero. Manifests, fingerprints,
/// messages and the table of --dry-run all follow from this description.
struct EngineOption {
  Parameter parameter;
  std::string unit;  ///< What a value counts, as "state" does in "512 states".
  /// If the flag is not given, each point takes the cheapest of these.
  std::vector<std::uint32_t> candidates;
  /// Gives the default if there are no candidates.
  std::uint32_t (*usual)(const Setup&) = nullptr;
};

/// A run for the first-launch check.
struct KernelTrial {
  Request request;
  void (*adjust)(Setup&);  ///< Changes what no flag can change.
};

/// Declares that one replica can take a large part of the memory. A thread then holds one at a
/// time, and threads for which there is no room only help the others.
struct LargeReplicas {
  double peak_over_size;  ///< The memory at the peak, as a multiple of the replica's own size.
  std::string content;    ///< What takes the memory, such as "a library and its chain".
  std::string advice;     ///< What to change if even one does not fit.
};

/// What `selftest` runs for an engine that cannot run its usual small rings.
struct OwnSelfTest {
  /// One replica of each must give the same tallies with every instruction set.
  std::vector<Request> repeated;
  /// An up-flip at one eps and one distance, whose mean time is compared with the master equation.
  Request passage;
};

/// Fewer libraries than this say little about their scatter.
inline constexpr double kEnoughLibraries = 8;

/// What the replicas of a point say about their libraries.
struct BiasEvidence {
  double libraries;  ///< How many of them have a time scale. A short run may need no library.
  double scatter;    ///< The libraries' scatter in the logarithm of a time, if there are several.
  /// The relative error of the time that was measured. A bias below it does not matter.
  double error;
  double imbalance;  ///< The mean of core::LibraryNoise, if the engine measures that.
};

struct Engine {
  std::string name;
  /// The version rises whenever a seed would produce anything else. Replicas of two versions never
  /// mix.
  int version;
  bool automatic;  ///< Whether --engine auto may take it.
  EngineTraits traits = {};
  std::vector<EngineOption> options = {};

  /// Names what the engine cannot run in a setup, apart from its limits, or returns nothing. The
  /// text follows the words "cannot run".
  std::string (*unsupported_part)(const Setup&) = nullptr;
  Cost (*cost)(const Setup&);
  std::unique_ptr<Driver> (*on_cpu)();
  /// How a checkpoint holds Replica::engine_state, or null if the engine keeps nothing there.
  const StateFormat* state = nullptr;
  std::optional<LargeReplicas> large_replicas = {};
  /// Returns a warning if the bias of the libraries could matter, or else nothing.
  std::string (*bias_warning)(const Setup&, const BiasEvidence&) = nullptr;
  /// Says why it cannot time the passage to one distance, or returns nothing if it can.
  std::string (*why_not_timed)(double eps, std::uint64_t distance) = nullptr;
  std::optional<OwnSelfTest> own_self_test = {};

  /// The engine that auto takes in place of this one under --backend cuda.
  std::string gpu_substitute = {};
  /// Small runs that need every kernel of the engine between them.
  std::vector<Request> kernel_requests = {};
  /// Runs for the first-launch check, for code that a short run of the user's setup would miss.
  std::vector<KernelTrial> further_trials = {};
  /// That short run lasts at least this long, unless the user's own ends sooner.
  double shortest_trial = 0;

  /// The same as unsupported_part, but it also checks eps against the limits.
  [[nodiscard]] std::string why_unsupported(const Setup& setup) const;
  /// The option for this flag, or null if the engine has none.
  [[nodiscard]] const EngineOption* option(const std::string& flag) const;
  [[nodiscard]] bool has_option(const std::string& flag) const { return option(flag) != nullptr; }

  [[nodiscard]] bool has_kernels() const { return gpu::backends().contains(name); }
  [[nodiscard]] gpu::GpuBackend gpu_backend() const { return gpu::backends().at(name)(); }
  [[nodiscard]] std::unique_ptr<Driver> on_gpu(int device) const {
    return gpu_backend().driver(device);
  }
};

// Parts that several entries share.

/// The flag of every engine that draws from the zone tables.
EngineOption basin_option();

/// The end of a warning of bias, for a run that has some `records` and would need more.
std::string advice_on_records(double records, double needed, double most);

/// Engine::unsupported_part for an engine that runs only the East chain.
std::string why_not_east_chain(const Setup& setup);
/// The same for an engine that runs neither a graph nor a rule with a condition.
std::string why_not_in_family(const Setup& setup);

/// A very short run of equilibrium on a ring or a torus, for Engine::kernel_requests.
Request brief_run(const std::string& engine, double side, double dimension = 1,
                  double right_weight = 0);

}  // namespace eastsim
