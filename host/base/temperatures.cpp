#include "base/temperatures.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "base/listener.hpp"
#include "base/row.hpp"
#include "base/text.hpp"

namespace eastsim {

double lowest_temperature(double least_eps) {
  return rounded(std::ceil(-1e4 / std::log(least_eps)) / 1e4, 3);
}

Parameters eps_or_temperature(double least_eps, bool or_zero) {
  return {{.name = "eps",
           .kind = Kind::numbers,
           .help = "The rates at which a spin flips up, in units of the rate at which it flips "
                   "down. Smaller is colder",
           .low = least_eps,
           .high = kGreatestEps,
           .or_zero = or_zero},
          {.name = "temperature",
           .kind = Kind::numbers,
           .help = "Temperatures, in place of the rates eps = exp(-1/T)",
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

std::string EpsTerms::take_list(std::string_view& text) const {
  std::vector<double> list;
  while (list.empty() || text.starts_with(',')) {
    const std::string_view rest = text.substr(list.empty() ? 0 : 1);
    double eps = 0;
    const auto [end, error] = std::from_chars(rest.begin(), rest.end(), eps);
    if (error != std::errc()) break;
    list.push_back(temperatures_.contains(eps) ? value(eps) : rounded(value(eps), 6));
    text = {end, rest.end()};
  }
  return list_text(list);
}

std::string EpsTerms::reworded(std::string_view text) const {
  // A text that names both flags means both.
  if (!is_temperature() || text.find("--temperature") != std::string_view::npos)
    return std::string(text);
  std::string result;
  while (!text.empty()) {
    const bool starts_word =
        result.empty() || std::isalnum(static_cast<unsigned char>(result.back())) == 0;
    const auto takes = [&](std::string_view start, const char* instead) {
      if (!starts_word || !text.starts_with(start)) return false;
      text.remove_prefix(start.size());
      result += instead;
      return true;
    };
    if (takes("--eps ", "--temperature ") || takes("eps = ", "T = ") || takes("eps=", "T=")) {
      result += take_list(text);
    } else if (text.starts_with("--eps0") || !takes("--eps", "--temperature")) {
      const std::size_t closing = starts_word && text[0] == '\'' ? text.find('\'', 1) : 0;
      const std::size_t kept = closing == std::string_view::npos ? 1 : closing + 1;
      result += text.substr(0, kept);
      text.remove_prefix(kept);
    }
  }
  return result;
}

RunOptions EpsTerms::rewording(RunOptions options) const {
  for (Listener* listener : {&options.on_note, &options.on_warning}) {
    if (!*listener) continue;
    *listener = [terms = *this, plain = *listener](const std::string& text) {
      plain(terms.reworded(text));
    };
  }
  return options;
}

void EpsTerms::add_column(Table& table, const std::string& name) const {
  if (!is_temperature() || !has_column(table, "eps")) return;
  std::vector<double> temperatures = table.numbers("eps");
  for (double& cell : temperatures) cell = value(cell);
  table.columns.push_back(name);
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    table.rows[row].emplace_back(temperatures[row]);
    if (rounded(temperatures[row], 12) != temperatures[row])
      table.in_full.insert(temperatures[row]);
  }
}

}  // namespace eastsim
