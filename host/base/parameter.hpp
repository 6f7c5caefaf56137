// What a flag accepts. Help, config files, validation, manifests and Python all read these
// descriptions.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "eastsim/error.hpp"
#include "eastsim/settings.hpp"

namespace eastsim {

enum class Kind {
  number,
  numbers,
  count,
  counts,
  toggle,
  choice,
  text,
  spins,
  distribution,
  graph,
  sweep
};

inline constexpr std::size_t kLongestList = 100'000;
inline constexpr double kLeastEps = 1e-6;
inline constexpr double kGreatestEps = 100;

struct Parameter {
  std::string name;
  Kind kind;
  std::string help;
  double low = 0;
  double high = 0;
  std::optional<double> fallback = {};
  bool or_zero = false;  ///< Whether zero is accepted, although it is below `low`.
  bool required = false;
  /// For a choice, these are its words, with the default first. For text, they are the placeholder
  /// that the help shows and then a description of what is accepted. For a sweep, they are the
  /// flags that it can sweep.
  std::vector<std::string> words = {};
  std::vector<std::string> excludes = {};  ///< The flags that cannot be given with this one.
  bool may_stay_open = false;              ///< Whether a choice has no default, and may stay unset.
  /// Whether the completed setting has one value for each value of the sweep.
  bool per_point = false;
  /// Whether the flag is per_point now, but took a single value in an earlier release. Fingerprints
  /// and manifests then keep their earlier form.
  bool was_single = false;
  /// The value to assume for a folder that was written before this flag existed, if that differs
  /// from the default. For a choice, it is the index of the word.
  std::optional<double> absent = {};
  /// The flags that can be swept, and on which this one's default depends.
  std::vector<std::string> default_follows = {};
  /// A flag that can supply this one's value, which is then not required.
  std::string supplied_by = {};

  [[nodiscard]] bool is_list() const { return kind == Kind::numbers || kind == Kind::counts; }
  [[nodiscard]] bool is_whole() const { return kind == Kind::count || kind == Kind::counts; }
  /// Whether to write these values as a single one: the flag was_single, and they are all equal.
  [[nodiscard]] bool shows_one_of(const std::vector<double>& values) const;
  [[nodiscard]] std::string accepts() const;
  /// The help, with the default and the range.
  [[nodiscard]] std::string description(bool with_range = true) const;
  [[nodiscard]] BadInput refusal(const std::string& given) const;
  void check(const std::vector<double>& values) const;
};

using Parameters = std::vector<Parameter>;

Parameters operator+(Parameters first, const Parameters& second);

/// The settings with every default filled in. Throws BadInput for one that is not accepted.
Settings validated(const Parameters& parameters, Settings settings);

/// A manifest's settings, in which each missing flag has been given its Parameter::absent value,
/// unless another flag excludes it.
Settings with_absent_values(const Parameters& parameters, Settings settings);

bool has(const Settings& settings, const std::string& name);
double number(const Settings& settings, const std::string& name);
std::uint32_t count(const Settings& settings, const std::string& name);
std::vector<double> numbers_or_none(const Settings& settings, const std::string& name);
void sort_and_deduplicate(std::vector<double>& values);

/// exp(-1 / temperature), rounded to 12 digits like every setting.
double eps_at_temperature(double temperature);

// Flags that several commands share.
/// The flag sweep of a command that has these other flags. The values of `--sweep NAME=LIST` are
/// the setting kSweepPrefix + NAME.
Parameter sweep_parameter(const Parameters& others);
inline constexpr std::string_view kSweepPrefix = "sweep.";
/// The flag that a sweep names, as one that takes a list. Throws BadInput if it cannot be swept.
Parameter swept_parameter(const Parameters& others, const std::string& name);
Parameter start_eps_parameter();
Parameter distances_parameter(double longest);
Parameter flip_parameter();

/// The flips that a setting of flip_parameter() asks for.
std::vector<std::string> flips_of(const Settings& settings);

}  // namespace eastsim
