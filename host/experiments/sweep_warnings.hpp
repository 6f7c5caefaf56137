// Collects the warnings of a run's points, and gives each one once, with the points at which it
// arose.
#pragma once

#include "base/temperatures.hpp"
#include "plan/planning.hpp"

namespace eastsim {

class SweepWarnings {
 public:
  /// The plan must outlive it.
  explicit SweepWarnings(const Plan& plan);

  /// Adds the warnings at one value of the sweep or, with no value, about a whole combination.
  void add(std::size_t combination, std::optional<double> value,
           const std::vector<std::string>& texts);

  [[nodiscard]] std::vector<std::string> lines() const;

 private:
  struct Warning {
    std::string text;
    std::map<std::size_t, std::vector<double>> values = {};  ///< By combination.
  };

  [[nodiscard]] std::string values_text(std::vector<double> values) const;
  [[nodiscard]] std::string combinations_text(const std::vector<std::size_t>& combinations) const;

  const Plan& plan_;
  std::vector<Warning> warnings_;
  std::map<std::string, std::size_t> places_;  ///< The index of each text in `warnings_`.
};

}  // namespace eastsim
