// One call from Python. It runs on a thread of its own, with no need of the interpreter, while the
// caller's thread watches it.
#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "base/files.hpp"
#include "eastsim/eastsim.hpp"
#include "figures/figure.hpp"
#include "input/config.hpp"
#include "model/setup/setup.hpp"
#include "store/timing.hpp"

namespace eastsim::python {

/// What Python's Run class shows of a folder.
struct Contents {
  std::string experiment;
  std::vector<std::string> points;
  Result result;
  std::vector<std::string> warnings;
  /// Makes the figures of the tables, or of some of their rows. It is empty if there are none.
  std::function<plot::Figures(std::vector<Table>)> figures = {};
  store::Timing timing = {};
};

/// Some fields of one point's finished replicas, each once and in order.
struct Replicas {
  std::vector<Field> fields;  ///< The fields, with their offsets in a row of `tallies`.
  std::size_t width = 0;
  std::vector<std::int64_t> tallies = {};
  std::vector<std::uint64_t> seeds = {}, numbers = {};
  std::vector<double> samples = {}, samples_in_stage = {};
  std::uint32_t sites = 0;
  std::vector<std::uint32_t> shape = {};  ///< The side of the lattice, once for each axis.
};

/// The graph of one replica.
struct Edges {
  std::vector<std::uint32_t> ends;  ///< The two sites of each edge in turn.
};

/// The start of one replica, with a byte for each site, and all its flips.
struct SavedFlips {
  std::vector<std::uint32_t> shape;
  std::vector<std::uint8_t> start = {};
  std::vector<double> times = {};
  std::vector<std::uint32_t> sites = {};
  std::vector<std::uint8_t> is_up = {};  ///< The spin after each flip.
};

class Job {
 public:
  /// These may be called from any thread.
  void stop() { stop_ = true; }
  std::vector<std::string> take_warnings();
  /// The opening line and the latest progress, or nothing before the replicas have started.
  std::optional<std::pair<std::string, std::string>> progress(bool bar);

  /// Parses flags as the command line does. `in_memory` stands in for the files that flags name.
  static Settings parse(const std::string& command,
                        const std::map<std::string, input::TypedValue>& typed,
                        const Settings& in_memory);

  /// After stop(), these save their work and then throw Interrupted.
  Contents simulate(const std::string& experiment, const Settings& settings, const fs::path& out,
                    bool plots);
  Contents preview(const std::string& experiment, const Settings& settings);
  Table exact(const std::string& name, const Settings& settings);
  Contents load(const fs::path& run);
  Contents merge(const std::vector<fs::path>& runs, const fs::path& out, bool plots);
  Table status(const fs::path& run);
  void export_to(const fs::path& run, const fs::path& file, bool unpack);
  /// Without a seed, it takes the run's first.
  SavedFlips flips(const fs::path& run, const std::string& point, std::uint64_t replica,
                   std::optional<std::uint64_t> seed);
  Edges edges(const fs::path& run, const std::string& point, std::uint64_t replica,
              std::optional<std::uint64_t> seed);
  /// Reads either the saved spins, or all the other tallies.
  Replicas replicas(const fs::path& run, const std::string& point, bool spins);

 private:
  RunOptions options_from(const Settings& settings);
  std::vector<std::string> all_warnings();
  void warn(const std::string& text);

  std::atomic<bool> stop_ = false;
  std::mutex mutex_;
  std::vector<std::string> warnings_;
  std::ptrdiff_t warnings_taken_ = 0;
  std::string heading_;
  std::optional<RunProgress> progress_;
};

}  // namespace eastsim::python
