#include "base/temperatures.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/text.hpp"

namespace eastsim {

double lowest_temperature(double least_eps) {
  return rounded(std::ceil(-1e4 / std::log(least_eps)) / 1e4, 3);
}

Parameters eps_or_temperature(double least_eps, bool or_zero) {
  return {{.name = "eps",
           .kind = Kind::numbers,
           .help = "Up-flip rates",
           .low = least_eps,
           .high = kGreatestEps,
           .or_zero = or_zero},
          {.name = "temperature",
           .kind = Kind::numbers,
           .help = "Temperatures instead, with eps = exp(-1/T)",
           .low = lowest_temperature(least_eps),
           .high = kHighestTemperature,
           .or_zero = or_zero,
           .excludes = {"eps"}}};
}

void temperatures_to_eps(Settings& settings, const std::string& temperatures,
                         const std::string& eps) {
  if (auto given = settings.numbers.extract(temperatures)) {
    for (const double temperature : given.mapped())
      settings.numbers[eps].push_back(eps_at_temperature(temperature));
  }
}

void complete_sweep(Settings& settings) {
  temperatures_to_eps(settings, "temperature", "eps");
  if (!has(settings, "eps")) {
    throw BadInput("--eps or --temperature is needed, such as --eps 0.3,0.1");
  }
}

EpsTerms::EpsTerms(const GivenValues& given, const std::vector<double>& sweep) {
  if (!given.contains("temperature")) return;
  for (const double temperature : given.at("temperature"))
    temperatures_[eps_at_temperature(rounded(temperature, 12))] = temperature;
  if (std::ranges::any_of(sweep, [](double eps) { return eps >= 1; })) temperatures_.clear();
}

double EpsTerms::value(double eps) const {
  if (!is_temperature()) return eps;
  // An eps has 12 digits, and the temperature that follows from it a few less.
  return temperatures_.contains(eps) ? temperatures_.at(eps) : rounded(-1 / std::log(eps), 9);
}

std::vector<double> EpsTerms::values(std::vector<double> sweep) const {
  for (double& eps : sweep) eps = value(eps);
  return sweep;
}

std::string EpsTerms::point_text(const std::string& name) const {
  constexpr std::string_view kStart = "eps=";
  if (!is_temperature() || !name.starts_with(kStart)) return name;
  double eps = 0;
  const char* rest = std::from_chars(&name[kStart.size()], name.data() + name.size(), eps).ptr;
  return "T=" + number_text(value(eps)) + rest;
}

void EpsTerms::add_column(Table& table, const std::string& name) const {
  if (!is_temperature() || std::ranges::count(table.columns, "eps") == 0) return;
  const std::vector<double> temperatures = values(table.numbers("eps"));
  table.columns.push_back(name);
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    table.rows[row].emplace_back(temperatures[row]);
    if (rounded(temperatures[row], 12) != temperatures[row])
      table.in_full.insert(temperatures[row]);
  }
}

}  // namespace eastsim
