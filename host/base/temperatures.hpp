// A user may give temperatures in place of eps. Everything is computed from eps, and then shown in
// the terms that the user chose.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/as_given.hpp"
#include "base/parameter.hpp"
#include "eastsim/eastsim.hpp"

namespace eastsim {

inline constexpr double kHighestTemperature = 1e6;

/// The temperature at which eps is this low, rounded up to three digits.
double lowest_temperature(double least_eps);

/// The flags eps and temperature, of which complete_sweep() needs one.
Parameters eps_or_temperature(double least_eps, bool or_zero);
/// If the flag `temperatures` is given, replaces it by the flag `eps`.
void temperatures_to_eps(Settings& settings, const std::string& temperatures,
                         const std::string& eps);
/// Turns --temperature into --eps, and throws BadInput if neither is given.
void complete_sweep(Settings& settings);

/// A column that holds the temperature of each row's eps. Only the tables that figures are made
/// from have it, and only if the user gave temperatures.
inline constexpr const char* kGivenTemperature = "T_given";

/// Shows values of eps as the user gave them.
class EpsTerms {
 public:
  /// `sweep` has all the values that will be shown. They are shown as temperatures if any was given
  /// so, and all have one.
  explicit EpsTerms(const GivenValues& given, const std::vector<double>& sweep = {});

  [[nodiscard]] bool is_temperature() const { return !temperatures_.empty(); }
  /// Returns the temperature of an eps, or eps itself.
  [[nodiscard]] double value(double eps) const;

  /// Rewrites a message or the name of a point, both of which the library words in terms of eps. So
  /// "eps = 0.135335283237" becomes "T = 0.5", and "--eps" becomes "--temperature". Text in quotes
  /// is the user's own, or the name of a file, and stays as it is.
  [[nodiscard]] std::string reworded(std::string_view text) const;
  /// The same options, with listeners that reword what they are told.
  [[nodiscard]] RunOptions rewording(RunOptions options) const;
  /// Calls a function, and rewords the errors that it throws.
  template <class Call>
  auto with_reworded_errors(const Call& call) const {
    try {
      return call();
    } catch (const BadInput& error) {
      throw BadInput(reworded(error.what()));
    } catch (const Unresolved& error) {
      throw Unresolved(reworded(error.what()));
    }
  }

  /// Appends a column of temperatures to a table that has one of eps, if temperatures were given.
  void add_column(Table& table, const std::string& name) const;

 private:
  /// Takes a list of eps from the start of `text`, and returns it as temperatures.
  [[nodiscard]] std::string take_list(std::string_view& text) const;

  std::map<double, double> temperatures_;  ///< By their eps.
};

}  // namespace eastsim
