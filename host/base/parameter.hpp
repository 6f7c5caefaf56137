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

enum class Kind { number, numbers, count, counts, toggle, choice, text, spins, distribution };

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
  bool or_zero = false;  ///< zero is accepted, though below `low`
  bool required = false;
  /// A choice's words, the default first; for text, a placeholder and then what it accepts.
  std::vector<std::string> words = {};
  std::vector<std::string> excludes = {};  ///< flags that cannot be given with this one
  bool may_stay_open = false;              ///< a choice that takes no default
  bool per_point = false;  ///< once completed, it has a value for each value of the sweep
  /// It is per_point, and once was not. Fingerprints and manifests keep the form that they had.
  bool was_single = false;
  /// What a run that was written before this flag existed took it to be, if not the default.
  /// For a choice, it is the place of the word.
  std::optional<double> absent = {};

  [[nodiscard]] bool is_list() const { return kind == Kind::numbers || kind == Kind::counts; }
  [[nodiscard]] bool is_whole() const { return kind == Kind::count || kind == Kind::counts; }
  /// Whether it was single, and these values are all the same.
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

/// A manifest's settings, with each one that it lacks at its value when absent.
Settings with_absent_values(const Parameters& parameters, Settings settings);

bool has(const Settings& settings, const std::string& name);
double number(const Settings& settings, const std::string& name);
std::uint32_t count(const Settings& settings, const std::string& name);
std::vector<double> numbers_or_none(const Settings& settings, const std::string& name);
void sort_and_deduplicate(std::vector<double>& values);

/// To 12 digits, like any setting.
double eps_at_temperature(double temperature);

// Flags that several commands share.
Parameter eps_parameter(bool or_zero);
Parameter start_eps_parameter();
Parameter distances_parameter(double longest);
Parameter flip_parameter();

/// The flips that a setting of flip_parameter() asks for.
std::vector<std::string> flips_of(const Settings& settings);

}  // namespace eastsim
