#include "tests/support/physics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "input/signatures.hpp"
#include "input/values.hpp"
#include "tests/support/program.hpp"
#include "theory/catalogue/results.hpp"

namespace eastsim::test {
namespace {

Settings settings_of(const Parameters& parameters, const std::vector<std::string>& words) {
  std::map<std::string, input::TypedValue> typed;
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::string flag = words[i].substr(2);
    const auto parameter = std::ranges::find(parameters, flag, &Parameter::name);
    if (parameter == parameters.end()) throw std::logic_error("there is no flag " + words[i]);
    typed[flag] = {parameter->kind == Kind::toggle ? "true" : words.at(++i)};
  }
  return input::settings_from(parameters, typed);
}

std::vector<Point> tweaked_points(const Plan& plan, const Tweak& tweak, std::uint64_t seed) {
  std::vector<Point> points = points_of(plan, seed);
  for (Point& point : points) {
    if (tweak) tweak(point.setup);
  }
  return points;
}

std::string distance_text(stats::Estimate value, stats::Estimate other) {
  const double error = std::hypot(value.error, other.error);
  return fmt::format("{:.7g} +- {:.2g} is {:.2f} errors from {:.7g}", value.value, error,
                     std::abs(value.value - other.value) / error, other.value);
}

}  // namespace

Tweak with_records(std::uint32_t records) {
  return [records](Setup& setup) { setup.method.options[kRecordsFlag] = records; };
}

Tweak segments_of_at_most(std::uint32_t sites) {
  return [sites](Setup& setup) { std::get<core::SpinJob>(setup.job).segment_sites = sites; };
}

Plan plan_of(const std::string& line) {
  const std::vector<std::string> words = words_of(line);
  Settings settings = settings_of(input::signature_named(words[0]).parameters, words);
  settings.words.try_emplace("engine", "tree");
  return make_plan({words[0], settings});
}

std::vector<Point> points_for(const std::string& line, const Tweak& tweak) {
  return tweaked_points(plan_of(line), tweak, 1);
}

std::vector<Replica> started(const std::vector<Point>& points, std::uint64_t replicas_each) {
  std::vector<Replica> replicas;
  for (const Point& point : points) {
    for (std::uint64_t i = 0; i < replicas_each; ++i) {
      replicas.push_back(start_replica(point.setup, i));
    }
  }
  return replicas;
}

bool same_states(const std::vector<Replica>& first, const std::vector<Replica>& second) {
  return std::ranges::equal(first, second, [](const Replica& a, const Replica& b) {
    return a.tallies == b.tallies && a.words == b.words && a.progress.step == b.progress.step &&
           a.progress.events == b.progress.events && a.progress.time == b.progress.time;
  });
}

Analysis analysed(const std::string& line, const Tweak& tweak, std::uint64_t seed) {
  return analysed_by(*any_engine_driver(), line, tweak, seed);
}

Analysis analysed_by(Driver& driver, const std::string& line, const Tweak& tweak,
                     std::uint64_t seed) {
  constexpr std::uint64_t kBytesAtOnce = 1 << 20;
  const Plan plan = plan_of(line);
  const Reader read = [&](const Point& point, const std::function<void(Tallies)>& visit) {
    const std::uint64_t count = plan.replicas.begin()->second;
    for (std::uint64_t next = 0; next < count;) {
      std::vector<Replica> replicas;
      while (next < count && replicas.size() * point.setup.bytes() < kBytesAtOnce) {
        replicas.push_back(start_replica(point.setup, next++));
      }
      finish(driver, replicas);
      for (const Replica& replica : replicas) visit(replica.tallies);
    }
  };
  return analyse(plan, tweaked_points(plan, tweak, seed), read);
}

Table exact_table(const std::string& line) {
  const std::vector<std::string> words = words_of(line);
  const auto result =
      std::ranges::find(theory::exact_results(), words[0], &theory::ExactResult::name);
  return exact(words[0], settings_of(result->parameters, words));
}

testing::AssertionResult agrees(stats::Estimate value, stats::Estimate expected,
                                Resolution resolution) {
  const double window = kSigmas * std::hypot(value.error, expected.error);
  const double widest =
      std::max(resolution.relative * std::abs(expected.value), resolution.absolute);
  if (!(window <= widest)) {
    return testing::AssertionFailure()
           << fmt::format(
                  "the errors are too wide: they allow {:.3g}, and should allow at most {:.3g}; ",
                  window, widest)
           << distance_text(value, expected);
  }
  return testing::AssertionResult(std::abs(value.value - expected.value) <=
                                  window + resolution.bias)
         << distance_text(value, expected);
}

testing::AssertionResult agrees(stats::Estimate value, double expected, Resolution resolution) {
  return agrees(value, {expected, 0}, resolution);
}

testing::AssertionResult disagrees(stats::Estimate value, stats::Estimate other) {
  return testing::AssertionResult(std::abs(value.value - other.value) >
                                  kSigmas * std::hypot(value.error, other.error))
         << distance_text(value, other);
}

testing::AssertionResult disagrees(stats::Estimate value, double other) {
  return disagrees(value, {other, 0});
}

testing::AssertionResult close(double value, double expected, double relative_error) {
  return testing::AssertionResult(std::abs(value - expected) <= relative_error * std::abs(expected))
         << fmt::format("{:.15g} against {:.15g}", value, expected);
}

}  // namespace eastsim::test
