#include "theory/catalogue/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/row.hpp"
#include "base/temperatures.hpp"
#include "base/text.hpp"
#include "model/rule_flags.hpp"
#include "model/rules/small_torus.hpp"
#include "theory/activity/command/command.hpp"
#include "theory/barrier.hpp"
#include "theory/coarsening.hpp"
#include "theory/limits.hpp"
#include "theory/open_chain.hpp"
#include "theory/ring.hpp"
#include "theory/small_model.hpp"

namespace eastsim::theory {
namespace {

constexpr double kLongestRemoved = 1 << 24;
constexpr double kLongestRemovedFromFile = 1 << 20;
constexpr double kLongestPath = 512;

Coarsening start_of(const Settings& settings) {
  if (!has(settings, "initial")) {
    return Coarsening(has(settings, "eps0") ? number(settings, "eps0") : 1);
  }
  const std::vector<double>& start = settings.numbers.at("initial");
  if (start.size() > kLongestStartLength ||
      !std::ranges::all_of(start, [](double p) { return p >= 0; }) ||
      !(std::abs(std::accumulate(start.begin(), start.end(), -1.0)) <= kStartSumTolerance)) {
    throw BadInput(
        fmt::format("--initial takes at most {} probabilities that sum to 1", kLongestStartLength));
  }
  return Coarsening(start);
}

Table coarsening_means(Coarsening& coarsening, double a, const std::vector<std::size_t>& removed) {
  Table table{"coarsening_means", {"n", "mean_length", "mean_scaled"}};
  coarsening.prepare(removed.back());
  for (std::size_t stage = 0; stage < removed.size(); ++stage) {
    const auto n = static_cast<double>(stage);
    const double mean = coarsening.mean_length(removed[stage]);
    add_row(table, {{"n", n},
                    {"mean_length", mean},
                    {"mean_scaled", mean / (a == 1 ? n : std::pow(a, n - 1))}});
  }
  return table;
}

Table coarsening(const Settings& settings) {
  const double a = number(settings, "a");
  const unsigned stages = count(settings, "stages");
  const double limit = has(settings, "initial") ? kLongestRemovedFromFile : kLongestRemoved;
  std::vector<std::size_t> removed;
  for (unsigned stage = 0; stage <= stages; ++stage) {
    if (removed_before(a, stage) > limit) {
      throw BadInput(fmt::format("--stages takes at most {} with this start and --a {}; got {}",
                                 stage - 1, a, stages));
    }
    removed.push_back(static_cast<std::size_t>(removed_before(a, stage)));
  }
  Coarsening recursion = start_of(settings);
  if (has(settings, "means")) return coarsening_means(recursion, a, removed);

  const double wanted = has(settings, "max-length") ? number(settings, "max-length") : kMostRows;
  const auto length = [&](std::size_t gone) { return std::min(wanted, recursion.reach(gone)); };
  double rows = 0;
  for (const std::size_t gone : removed) rows += length(gone);
  if (rows > kMostRows) {
    throw BadInput(fmt::format(
        "--stages {} would give {:.3g} rows, and the limit is {}; give --means or a smaller "
        "--max-length",
        stages, rows, kMostRows));
  }
  recursion.prepare(static_cast<std::size_t>(length(removed.back())));
  Table table{"coarsening", {"n", "d", "P"}};
  for (std::size_t stage = 0; stage < removed.size(); ++stage) {
    const auto longest = static_cast<std::size_t>(length(removed[stage]));
    double d = 0;
    for (const double p : recursion.distribution(removed[stage], longest)) {
      add_row(table, {{"n", stage}, {"d", ++d}, {"P", p}});
    }
  }
  return table;
}

Table scaling(const Settings& settings) {
  Table table{"scaling", {"x", "P"}};
  for (const double x : settings.numbers.at("x"))
    add_row(table, {{"x", x}, {"P", scaling_function(x)}});
  return table;
}

Table barrier_paths(const std::vector<double>& distances) {
  if (std::ranges::max(distances) > kLongestPath ||
      std::accumulate(distances.begin(), distances.end(), 0.0) > 20 * kLongestPath) {
    throw BadInput(fmt::format("with --path, --distances takes values up to {}, and {} in all",
                               kLongestPath, 20 * kLongestPath));
  }
  Table table{"paths", {"d", "height", "step", "configuration", "excited"}};
  for (const double d : distances) {
    const auto distance = static_cast<std::uint32_t>(d);
    double step = 0;
    for (const std::string& spins : lowest_path(distance)) {
      add_row(table, {{"d", d},
                      {"height", barrier_height(distance)},
                      {"step", step++},
                      {"configuration", spins},
                      {"excited", std::ranges::count(spins, '1') - 1}});
    }
  }
  return table;
}

Table barrier(const Settings& settings) {
  if (has(settings, "path")) return barrier_paths(settings.numbers.at("distances"));
  Table table{"barrier", {"d", "height"}};
  for (const double d : settings.numbers.at("distances")) {
    add_row(table, {{"d", d}, {"height", barrier_height(static_cast<std::uint64_t>(d))}});
  }
  return table;
}

Table reach(const Settings& settings) {
  Table table{"reach", {"h", "k", "length"}};
  for (const double h : settings.numbers.at("heights")) {
    const auto height = static_cast<unsigned>(h);
    for (unsigned k = 1; k <= height; ++k) {
      add_row(table, {{"h", h}, {"k", k}, {"length", furthest_reach(height, k)}});
    }
  }
  return table;
}

Table passage(const Settings& settings) {
  Table table{"passage", {"eps", "flip", "d", "mean"}};
  for (const double eps : settings.numbers.at("eps")) {
    for (const std::string& flip : flips_of(settings)) {
      for (const double d : settings.numbers.at("distances")) {
        add_row(table, {{"eps", eps},
                        {"flip", flip},
                        {"d", d},
                        {"mean", mean_passage_time(eps, static_cast<unsigned>(d), flip == "up")}});
      }
    }
  }
  return table;
}

Table gap(const Settings& settings) {
  Table table{"gap", {"eps", "sites", "gap"}};
  for (const double eps : settings.numbers.at("eps")) {
    for (const double sites : settings.numbers.at("sites")) {
      add_row(table, {{"eps", eps},
                      {"sites", sites},
                      {"gap", spectral_gap(eps, static_cast<unsigned>(sites))}});
    }
  }
  return table;
}

Table ring(const Settings& given) {
  Settings settings = given;
  complete_rule(settings);
  const Geometry geometry = exact_geometry_of(settings);
  const core::Lattice lattice =
      geometry.lattice_with_side(number(settings, "sites"), kLongestExactRing);
  check_rule_fits(rule_of(settings), lattice);
  const SmallSystem system(lattice, rule_of(settings), table_of(geometry.given_graph()));
  std::vector<double> times = settings.numbers.at("times");
  sort_and_deduplicate(times);
  const std::vector<double>& sweep = settings.numbers.at("eps");
  if (!has(settings, "eps0") && std::ranges::count(sweep, 0) != 0) {
    throw BadInput("--eps 0 has no equilibrium to start from; give a start, such as --eps0 1");
  }
  Table table{"ring", {"eps", "t", "density", "C", "P1", "P0"}};
  for (const double eps : sweep) {
    const double eps0 = has(settings, "eps0") ? number(settings, "eps0") : eps;
    auto time = times.begin();
    for (const RingState& s : relax_ring(eps, eps0, system, times)) {
      add_row(table, {{"eps", eps},
                      {"t", *time++},
                      {"density", s.density},
                      {"C", s.correlation},
                      {"P1", s.persistent_up},
                      {"P0", s.persistent_down}});
    }
  }
  return table;
}

Parameter needed(std::string name, Kind kind, std::string help, double low, double high) {
  Parameter parameter{std::move(name), kind, std::move(help), low, high};
  parameter.required = true;
  return parameter;
}

}  // namespace

const std::vector<ExactResult>& exact_results() {
  static const std::vector<ExactResult> all{
      {"coarsening",
       "Domain lengths after each stage of coarsening",
       {needed("stages", Kind::count,
               "The last stage of coarsening to compute. Stage n removes the domains up to the "
               "length a^(n-1)",
               0, 100'000),
        {"a", Kind::number,
         "The factor by which the removed lengths grow in each stage. 2 is the East model, and 1 "
         "is the paste-all model",
         1, 2, 2},
        start_eps_parameter(),
        {.name = "initial",
         .kind = Kind::distribution,
         .help = "Start from the distribution of domain lengths in this file, which is a table of "
                 "d and P",
         .excludes = {"eps0"}},
        {"max-length", Kind::count, "The longest domain to print", 1, kMostRows},
        {"means", Kind::toggle,
         "Print the mean length at each stage, in place of the distribution"}},
       coarsening},
      {"scaling",
       "The limiting distribution of rescaled domain lengths",
       {needed("x", Kind::numbers, "The domain lengths, in units of the shortest that is left", 0,
               100)},
       scaling},
      {"barrier",
       "The energy barrier to removing a domain",
       {distances_parameter(1e15),
        {"path", Kind::toggle,
         "Also print a sequence of flips that needs no more up-spins than that"}},
       barrier},
      {"reach",
       "How far k up-spins get on a path of height h",
       {needed("heights", Kind::counts,
               "The most up-spins that a sequence of flips may have at once", 1, 53)},
       reach},
      {"passage", "Mean first passage times on a short open chain",
       eps_or_temperature(kLeastEps, false) +
           Parameters{distances_parameter(kLongestExactPassage), flip_parameter()},
       passage},
      {"gap", "The spectral gap of a short open chain",
       eps_or_temperature(kLeastEps, false) +
           Parameters{
               needed("sites", Kind::counts, "The lengths of the open chain", 1, kLongestExactGap)},
       gap},
      {"ring", "Relaxation of a short ring, a small torus or a small graph",
       eps_or_temperature(kLeastEps, true) +
           Parameters{
               {.name = "sites",
                .kind = Kind::count,
                .help = "The number of sites of the periodic chain, or the length of a side of the "
                        "lattice. A --graph brings its own",
                .low = 2,
                .high = kLongestExactRing,
                .required = true,
                .supplied_by = "graph"},
               needed("times", Kind::numbers, "The times at which to give the results", 0, 1e16),
               {"eps0", Kind::number,
                "Start from equilibrium at this eps, and not at that of --eps", kLeastEps,
                kGreatestEps}} +
           rule_parameters(),
       ring},
      {"activity", "Large deviations of the number of flips", activity::activity_parameters(),
       nullptr, activity::run_activity}};
  return all;
}

}  // namespace eastsim::theory
