#include "theory/activity/request.hpp"

#include <fmt/format.h>

#include "model/model_names.hpp"
#include "model/rule_flags.hpp"
#include "model/rules/small_torus.hpp"
#include "theory/activity/solvers.hpp"
#include "theory/limits.hpp"
#include "theory/small_model.hpp"

namespace eastsim::activity {
namespace {

/// Up to this size the exact method is the quicker, or nearly so.
constexpr unsigned kMostAutoExactSites = 12;
/// Up to this size it takes some seconds at most, even in the cold.
constexpr unsigned kMostFallbackSites = 16;
/// Above the greatest bias the activity, which falls as exp(-2 s), is lost in rounding; and so is
/// the change of the state below the smallest.
constexpr double kLeastBias = -100;
constexpr double kGreatestBias = 20;
constexpr double kSmallestBias = 1e-12;

/// Throws BadInput if the request's method cannot solve it.
core::Lattice lattice_for(const ActivityRequest& request, double side) {
  const Geometry& geometry = request.geometry;
  const bool is_chain = geometry.is_chain() && !geometry.is_periodic();
  if (is_chain && request.rule.has_condition &&
      (request.method == "dmrg" || side > kMostExactSites)) {
    throw BadInput(fmt::format("this --rule needs --method exact, and --sites of at most {}",
                               kMostExactSites));
  }
  // DMRG's sweeps would stray among the configurations that are left out.
  if (is_chain && request.rule.is_cooperative() && !request.rule.is_soft() &&
      (request.method == "dmrg" || side > kMostExactSites)) {
    throw BadInput(
        fmt::format("{} without --softness needs --method exact, and --sites of at most {}",
                    threshold_flag(request.rule), kMostExactSites));
  }
  if (request.method == "dmrg" && !is_chain) {
    throw BadInput(
        fmt::format("--method dmrg is for open chains, and cannot go with {}",
                    geometry.is_chain() ? "--boundary ring" : geometry.dimension_flag()));
  }
  if (geometry.is_periodic() && side < 2)
    throw BadInput("--sites takes at least 2 with --boundary ring; got 1");
  const unsigned most = is_chain && request.method != "exact" ? kMostDmrgSites : kMostExactSites;
  if (geometry.is_chain() && side > most) {
    throw BadInput(fmt::format(
        "--sites takes at most {} with {}; got {}", most,
        is_chain ? "--method exact" : "--boundary ring, which only --method exact solves", side));
  }
  const core::Lattice lattice = geometry.lattice_with_side(side, most);
  check_rule_fits(request.rule, lattice);
  return lattice;
}

/// Fills in the default of --boundary, and returns its value.
const std::string& complete_boundary(Settings& settings) {
  if (has(settings, "graph") && has(settings, "boundary") &&
      settings.words.at("boundary") == "open")
    throw BadInput("a graph has no boundary, so --graph cannot go with --boundary open");
  const char* usual = dimension_of(settings) == 1 ? "open" : "ring";
  return settings.words.try_emplace("boundary", usual).first->second;
}

std::vector<std::optional<double>> biases_of(const Settings& settings) {
  if (has(settings, "transition")) return {std::nullopt};
  if (!has(settings, "bias")) throw BadInput("--bias or --transition is needed");
  const std::vector<double>& given = settings.numbers.at("bias");
  // Even steps across zero, as NumPy's linspace takes them, leave rounding there.
  double rounding = 0;
  for (const double s : given) rounding = std::max(rounding, 1e-15 * std::abs(s));
  std::vector<std::optional<double>> biases;
  for (const double s : given) {
    if (std::abs(s) > rounding && std::abs(s) < kSmallestBias) {
      throw BadInput(
          fmt::format("--bias takes 0, or at least {} in size; got {}", kSmallestBias, s));
    }
    biases.emplace_back(std::abs(s) > rounding ? s : 0);
  }
  return biases;
}

}  // namespace

Parameters activity_parameters() {
  return eps_or_temperature(kLeastEps, false) +
         Parameters{
             {.name = "sites",
              .kind = Kind::counts,
              .help =
                  "The lengths of the chain, or of a side of the lattice. A --graph brings its own",
              .low = 1,
              .high = kMostDmrgSites,
              .required = true,
              .supplied_by = "graph"},
             {"bias", Kind::numbers,
              "The values of s. A history with K flips gets the weight exp(-s K)", kLeastBias,
              kGreatestBias},
             {.name = "transition",
              .kind = Kind::toggle,
              .help = "Find the peak of the susceptibility, in place of --bias",
              .excludes = {"bias", "profile"}},
             {"profile", Kind::toggle, "Print the density of each site instead"},
             {.name = "boundary",
              .kind = Kind::choice,
              .help = "open holds an up-spin fixed to the left of the first site, and ring is "
                      "periodic. The default is open in one dimension, and otherwise ring",
              .words = {"open", "ring"},
              .may_stay_open = true},
             {.name = "method",
              .kind = Kind::choice,
              .help = "exact works with all states of up to 24 sites, and dmrg with an open chain "
                      "of up to 1000. The default, auto, takes the quicker",
              .words = {"auto", "exact", "dmrg"}},
             {"tolerance", Kind::number,
              "The relative accuracy of theta, the generating function of the number of flips",
              1e-12, kLoosestTolerance, 1e-9},
             {"max-bond", Kind::count, "The most states that DMRG may keep at a bond", 1,
              kLargestBond, 256}} +
         rule_parameters();
}

ActivityRequest::ActivityRequest(Settings settings, GivenValues as_given)
    : given(std::move(as_given)),
      rule(),
      geometry(theory::exact_geometry_of(settings, complete_boundary(settings) == "ring")),
      method(settings.words.at("method")),
      accuracy{number(settings, "tolerance"), count(settings, "max-bond")},
      printed(has(settings, "transition") ? "transition"
              : has(settings, "profile")  ? "profile"
                                          : "activity") {
  complete_rule(settings);
  rule = rule_of(settings);
  model["boundary"] = settings.words.at("boundary");
  description = model_description(settings) + (geometry.is_graph()      ? ""
                                               : geometry.is_periodic() ? ", periodic"
                                                                        : ", open");
  for (const Parameter& flag : rule_parameters()) {
    // Folders that were written before there were thresholds do not name one.
    if (!has(settings, flag.name) || (flag.name == "threshold" && !rule.is_cooperative())) continue;
    model[flag.name] = settings.words.contains(flag.name)
                           ? settings.words.at(flag.name)
                           : number_text(number(settings, flag.name));
  }
  const std::vector<std::optional<double>> biases = biases_of(settings);
  double profile_rows = 0;
  for (const double eps : settings.numbers.at("eps")) {
    for (const double side : settings.numbers.at("sites")) {
      const core::Lattice lattice = lattice_for(*this, side);
      for (const std::optional<double>& s : biases) {
        points.push_back({eps, static_cast<unsigned>(side), s});
        profile_rows += lattice.sites;
      }
    }
  }
  if (profile_rows > theory::kMostRows) {
    throw BadInput(
        fmt::format("--eps, --sites and --bias ask for {} sites in all, and the limit is {}",
                    profile_rows, theory::kMostRows));
  }
}

Problem ActivityRequest::problem_at(const ActivityPoint& point) const {
  return {rule, lattice_for(*this, point.size), point.eps, point.s.value_or(0),
          geometry.given_graph()};
}

std::string ActivityRequest::method_at(const ActivityPoint& point) const {
  if (method != "auto") return method;
  return problem_at(point).is_reducible() || rule.has_condition || geometry.is_periodic() ||
                 !geometry.is_chain() || point.size <= kMostAutoExactSites
             ? "exact"
             : "dmrg";
}

bool ActivityRequest::may_fall_back(const ActivityPoint& point) const {
  return method == "auto" && point.size <= kMostFallbackSites;
}

std::string ActivityRequest::text_of(const ActivityPoint& point) const {
  return EpsTerms(given, {point.eps})
      .reworded(fmt::format("eps = {}, --sites {}{}", number_text(point.eps), point.size,
                            point.s ? ", s = " + number_text(*point.s) : ""));
}

}  // namespace eastsim::activity
