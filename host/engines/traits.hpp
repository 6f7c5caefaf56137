// What an engine can do, what it accepts, and which defaults suit it. Experiments and plans read
// these declarations, and never ask which engine they have.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/parameter.hpp"
#include "model/time_scales.hpp"

namespace eastsim {

/// The latest time that the clock of an engine resolves if it goes from event to event.
inline constexpr double kLatestFlipTime = 1e16;
/// The latest time that any exact engine resolves.
inline constexpr double kLatestExactTime = 1e24;
/// The most sites that an engine can keep as bit planes.
inline constexpr double kMostSitesInPlanes = 1 << 26;
/// Up to this --max-distance, G4 is measured at every distance.
inline constexpr double kLongestDensePair = 65536;
/// An engine with a library has an option of this name, for the size of its library.
inline constexpr const char* kRecordsFlag = "records";

/// A flag accepts whatever some engine accepts, and the plan then checks the engine that is used.
struct EngineLimits {
  double least_eps = kLeastEps;
  double greatest_eps = kGreatestEps;
  bool takes_zero_eps = true;
  double most_sites = kMostSitesInPlanes;
  double longest_passage = 1e5;  ///< The largest value of --distances.
  double latest_time = kLatestFlipTime;
  double longest_pair = kLongestDensePair;  ///< The largest value of --max-distance.

  /// Names an eps that is out of range, or returns nothing. The text follows the words "cannot
  /// run".
  [[nodiscard]] std::string why_not_at(double eps) const;
};

/// Defaults are part of a run's identity, so these must stay as they are when a limit rises. Where
/// a member is empty, the experiment's own default holds.
struct EngineDefaults {
  double latest_time = 1e16;  ///< No default time on the East chain, soft or not, is later.
  /// The fit of the East chain's relaxation time from which default times follow.
  double (*relaxation_time)(double eps) = warm_relaxation_time;
  /// Whether a default size grows until it holds enough up-spins, for the East rule on a torus or
  /// with softness.
  bool grows_in_the_cold = false;
  /// The end of a relaxation or a quench, as a multiple of that time.
  std::optional<double> relaxation_times = {};
  /// The first sample time of a relaxation, for an engine whose curves stay flat for very long.
  double (*relaxation_start)(double eps) = nullptr;
  /// The end of a quench from this density, if that is earlier than `relaxation_times` says.
  double (*latest_quench_end)(double eps, double start_density) = nullptr;
  /// The --per-decade of a quench whose coldest point has this eps.
  double (*quench_per_decade)(double eps) = nullptr;
  /// The time at which a passage is censored, and how the help describes it.
  double (*passage_end)(double eps, double longest_distance) = nullptr;
  std::string passage_end_help = {};
  std::optional<double> replicas = {};
  /// The sites of a chain that starts from this density, and runs until this time.
  double (*sites)(double eps, double start_density, double end) = nullptr;
  double passages = 1;  ///< The default of --samples, if the engine times many passages.
};

struct EngineTraits {
  /// How the engine is approximate, for the opening line and the manifest. It is empty if the
  /// engine is exact. An approximate engine never shares a folder with another engine.
  std::string approximation = {};
  /// The only experiments that it runs. An empty list stands for all.
  std::vector<std::string> experiments = {};
  bool folds = true;  ///< Whether --no-fold changes what it does.
  /// Whether it measures a region of a long open chain, in place of a ring.
  bool measures_open_chain = false;
  /// If false, replicas get no bit planes, and the engine draws its own start. It then calls
  /// take_listed_sample(), and may have 64-bit sites.
  bool needs_bit_planes = true;
  /// Whether all sites of a replica draw on one random library. Variances over replicas then
  /// include the libraries' scatter, so chi4 is left empty and G4 is connected within a replica.
  bool has_library = false;
  /// Whether each library measures its own noise, in core::LibraryNoise.
  bool measures_library_noise = false;
  /// Whether it knows which sites have had a legal ring, for core::RungSites.
  bool counts_legal_rings = false;
  /// Whether it takes a spin's first legal ring for its down-flip. That time is too short, by less
  /// than a share eps.
  bool flips_down_at_first_ring = false;
  /// Whether one replica times --samples passages for every distance, in core::PassageSamples.
  bool times_many_passages = false;
  EngineLimits limits = {};
  EngineDefaults defaults = {};

  [[nodiscard]] bool is_exact() const { return approximation.empty(); }
  [[nodiscard]] bool runs(const std::string& experiment) const;
};

}  // namespace eastsim
