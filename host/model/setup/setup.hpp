// What an experiment asks an engine to simulate, and a replica of it in host memory.
#pragma once

#include <any>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "eastsim/core/base/replica.hpp"
#include "eastsim/core/jobs/spin_job.hpp"
#include "eastsim/core/jobs/superdomain_job.hpp"
#include "model/graphs/graph.hpp"
#include "model/setup/layout.hpp"
#include "model/workload.hpp"

namespace eastsim {

struct Replica;

/// How an engine saves Replica::engine_state in a checkpoint. Both also meet a replica that has
/// none yet.
struct StateFormat {
  /// Appends the replica's state to the content of a file.
  void (*save)(const Replica&, std::string& file);
  void (*load)(Replica&, std::string_view saved);
};

/// The values of flags that belong to an engine, by their names.
using EngineOptions = std::map<std::string, std::uint32_t>;

/// How a point is simulated. With the point and the seed, it decides every number.
struct Method {
  std::string engine;
  int version = 0;
  EngineOptions options = {};
  /// The engine's format for checkpoints. points_of() sets it.
  const StateFormat* state = nullptr;

  /// The value of an option, or zero if the engine has no such option.
  [[nodiscard]] std::uint32_t option(const std::string& name) const {
    const auto found = options.find(name);
    return found != options.end() ? found->second : 0;
  }

  friend bool operator==(const Method&, const Method&) = default;
};

/// The sites whose first flips a passage times.
struct PassageTargets {
  std::vector<std::uint64_t> distances = {};  ///< Distances from the clamped up-spin, rising.
  bool start_up = false;  ///< If true, each target starts up and its first flip is down.
};

/// An interval of time at one eps. The clock starts again from zero in each stage.
struct Stage {
  double eps;
  core::Rates rates;
  /// One beyond the stage's last sample, which is taken at its very end.
  std::uint32_t end_sample;
  Workload workload = {};
  Method method = {};
};

struct Setup {
  /// The job's pointers stay null here. spin_job(), superdomain_job() and with_job() fill them in.
  std::variant<core::SpinJob, core::SuperdomainJob> job;
  std::vector<double> schedule;
  std::vector<std::uint32_t> marks = {};  ///< These become core::Schedule::marks.
  double start_density = 0;               ///< The density of up-spins in a random start.
  /// A given start, as a bit plane. It is empty for a random start.
  std::vector<std::uint64_t> start_spins = {};
  double eps = 0;
  Workload workload = {};
  Method method = {};
  Layout layout = {};
  std::string fingerprint = {};  ///< A digest of everything that defines the point's replicas.
  /// If eps changes during a run, the stages replace the job's rates and the eps, workload and
  /// method above.
  std::vector<Stage> stages = {};
  std::vector<double> stage_times = {};  ///< The time of each sample, from the start of its stage.

  /// The measured sites of an engine that keeps no bit planes. Its job's lattice then has none.
  std::uint64_t listed_sites = 0;
  PassageTargets passage = {};
  /// The distances of core::FlippedPairs, if they have gaps. Only take_listed_sample() allows that.
  std::vector<std::int64_t> pair_distances = {};
  std::vector<double> bin_edges = {};  ///< The edges of the bins of core::FlipHistograms.
  /// The graph that the user gave. It is null on a lattice, and if each replica draws its own.
  std::shared_ptr<const Graph> graph = {};

  /// The number of sites that are measured, or of superdomains at the start.
  [[nodiscard]] std::uint64_t size() const;
  /// The same as size(), for arithmetic.
  [[nodiscard]] double sites() const { return static_cast<double>(size()); }

  /// Whether it is a trajectory, whose flips a CPU has to go through one by one.
  [[nodiscard]] bool records_flips() const;
  /// Whether each replica has a log of its flips.
  [[nodiscard]] bool saves_flips() const;

  /// These two throw if the job is of the other kind. Code for any kind uses kinds.hpp.
  [[nodiscard]] core::SpinJob spin_job() const;
  [[nodiscard]] core::SuperdomainJob superdomain_job() const;
  [[nodiscard]] std::size_t samples() const;
  [[nodiscard]] double end() const { return schedule[samples() - 1]; }
  /// Memory for one replica's words and tallies.
  [[nodiscard]] std::size_t bytes() const { return 8 * (state_size() + tally_size()); }
  [[nodiscard]] std::size_t state_size() const { return layout.state_size; }
  [[nodiscard]] std::size_t tally_size() const { return layout.tally_size; }
  [[nodiscard]] const std::vector<Field>& fields() const { return layout.fields; }

  [[nodiscard]] std::size_t tallies_of(Role role) const { return layout.size_of(role); }
  /// The number of tallies, leaving out saved spins.
  [[nodiscard]] std::size_t counted_tallies() const {
    return tally_size() - tallies_of(Role::spins);
  }

  /// A setup without stages, which takes a replica of this setup through one stage.
  [[nodiscard]] Setup during(const Stage& stage) const;
  [[nodiscard]] std::vector<Method> methods() const;
  /// The method of the stage that takes this sample. After the last sample, it is the last stage's.
  [[nodiscard]] const Method& method_at(std::uint32_t sample) const;

  /// Gives each observable its offsets. Call it once the job is complete.
  void lay_out();
};

struct Replica {
  /// A replica whose state and tallies are all zero. The setup must outlive it.
  explicit Replica(const Setup& of)
      : setup(&of), words(of.state_size()), tallies(of.tally_size()) {}

  const Setup* setup;
  core::Progress progress{};
  /// The state that observables read, and that one stage hands to the next. It begins with the bit
  /// planes. An engine may work in it directly, or bring it up to date for each sample.
  std::vector<std::uint64_t> words;
  std::vector<std::int64_t> tallies;
  /// Whatever else its engine keeps between slices, of any size. It is empty as each stage begins.
  std::any engine_state;
  /// The events that a GPU has performed since this copy was last brought up to date.
  std::uint64_t events_on_device = 0;

  [[nodiscard]] bool done() const { return progress.done != 0; }
  core::ReplicaView view() { return {&progress, words.data(), tallies.data()}; }
};

/// Whether two replicas have exactly the same progress, words and tallies.
bool same_bits(const Replica& a, const Replica& b);

/// Prepares a replica that has finished one stage for the next, if there is a next.
void begin_next_stage(Replica& replica);

/// Replica number `index` at time zero.
Replica start_replica(const Setup& setup, std::uint64_t index);

/// The replicas from number 0 to count - 1, at time zero.
std::vector<Replica> start_replicas(const Setup& setup, std::uint64_t count);

}  // namespace eastsim
