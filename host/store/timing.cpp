#include "store/timing.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <random>

#include "base/text.hpp"

namespace eastsim::store {

void record_timing(const Folder& folder, const Timing& timing, const std::string& hardware) {
  const nlohmann::json record{{"seconds", timing.seconds},
                              {"events", timing.events},
                              {"flips", timing.flips},
                              {"hardware", hardware}};
  std::random_device random;
  NewFile file(folder.timings() / fmt::format("{:08x}{:08x}.json", random(), random()),
               NewFile::Folder::make);
  file.append(record.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n');
  file.commit();
}

Timing total_timing(const Folder& folder) {
  Timing total;
  for (const fs::path& file : entries_of(folder.timings())) {
    if (file.extension() != ".json") continue;
    const auto record = nlohmann::json::parse(read_file(file), nullptr, false);
    const auto value = [&](const char* key) {
      return record.contains(key) && record[key].is_number() ? record[key].get<double>() : kNone;
    };
    if (std::isnan(value("seconds") + value("events"))) continue;
    total = {total.seconds + value("seconds"), total.events + value("events"),
             total.flips + value("flips"), total.commands + 1};
  }
  return total;
}

std::string timing_text(const Timing& timing) {
  if (timing.commands == 0) return {};
  const auto with_rate = [&](double count, const char* plural) {
    return fmt::format("{:.3g} {} ({:.2g} a second)", count, plural, count / timing.seconds);
  };
  return fmt::format(
      "The replicas took {}{}, with {}{}.",
      timing.seconds < 1 ? fmt::format("{:.2g} s", timing.seconds) : duration_text(timing.seconds),
      timing.commands > 1 ? fmt::format(" in {} commands", timing.commands) : "",
      with_rate(timing.events, "events"),
      std::isfinite(timing.flips) ? " for about " + with_rate(timing.flips, "flips") : "");
}

}  // namespace eastsim::store
