// Settings are rounded to 12 digits, and a temperature becomes an eps. Tables still show each value
// as the user gave it, so that a script can look its rows up.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "eastsim/settings.hpp"
#include "eastsim/table.hpp"

namespace eastsim {

/// The values as the user typed them, by flag. They affect how tables print, and never a result.
using GivenValues = std::map<std::string, std::vector<double>>;

/// Returns the values of a request that a table would not show exactly, and all its temperatures.
GivenValues given_values(const Settings& settings);

class AsGiven {
 public:
  explicit AsGiven(const GivenValues& given);

  /// Returns what the user gave for this value of a column, or the value itself if that is the
  /// same.
  [[nodiscard]] double operator()(const std::string& column, double value) const;
  void restore(Table& table) const;

 private:
  std::map<std::string, std::map<double, double>> columns_;
};

}  // namespace eastsim
