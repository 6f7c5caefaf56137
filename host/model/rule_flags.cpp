#include "model/rule_flags.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "model/rules/canonical_text.hpp"
#include "model/rules/named_models.hpp"
#include "model/rules/parser.hpp"

namespace eastsim {

Parameters rule_parameters() {
  return {
      {.name = "model",
       .kind = Kind::choice,
       .help = "Which up-spins let a spin flip. east, the default, needs one on its left, and "
               "fa (Fredrickson-Andersen) one on either side. north-east, fa2, duarte and "
               "spiral are models of the square lattice, which need several",
       .words = {"east", "fa", "north-east", "fa2", "duarte", "spiral"},
       .may_stay_open = true},
      {.name = "rule",
       .kind = Kind::text,
       .help = "Your own condition for a flip, such as \"2 of (N, S, W)\" or \"W and not [-2]\". "
               "W, E, S, N, D, U, NE, NW, SE, SW or an offset says that this site is up. Join "
               "them with not, and, or and parentheses",
       .words = {"TEXT", "a condition such as \"W or [-2]\""},
       .excludes = {"model", "right-weight", "threshold", "facilitation"}},
      {.name = "graph",
       .kind = Kind::graph,
       .help = "Put the spins on a graph, where every neighbour helps alike. regular:K gives "
               "each replica a random graph with K neighbours to a site, which stands for the "
               "Bethe lattice. A file lists the edges, one on each line",
       .excludes = {"rule", "dimension"}},
      {.name = "right-weight",
       .kind = Kind::number,
       .help = "How much an up-spin on the right helps a spin to flip, if one on the left "
               "counts 1. East is 0, and fa is 1",
       .low = 1e-6,
       .high = 1,
       .or_zero = true,
       .absent = 0},
      {.name = "facilitation",
       .kind = Kind::choice,
       .help = "With count, the default, each up neighbour adds to a spin's rate. With any, "
               "several help no more than one",
       .words = {"count", "any"},
       .may_stay_open = true,
       .absent = 0},
      {.name = "threshold",
       .kind = Kind::count,
       .help = "A spin may flip only while at least N of its neighbours are up, by default 1",
       .low = 1,
       .high = core::kGreatestDegree,
       .absent = 1},
      {.name = "softness",
       .kind = Kind::number,
       .help = "The rate at which a spin can flip even if no neighbour is up",
       .low = 1e-12,
       .high = 100,
       .fallback = 0,
       .or_zero = true,
       .absent = 0},
      {.name = "dimension",
       .kind = Kind::count,
       .help = "The number of dimensions, by default 1, or 2 for a model of the square lattice. In "
               "two or three, --sites is the length of a side",
       .low = 1,
       .high = 3,
       .absent = 1}};
}

namespace {

/// Returns the most neighbours that a site has.
std::uint32_t complete_graph(Settings& settings) {
  const auto model = settings.words.extract("model");
  if ((model && model.mapped() != "fa") ||
      settings.numbers.try_emplace("right-weight", 1, 1).first->second[0] != 1) {
    throw BadInput(fmt::format(
        "a graph has no directions, so --graph cannot go with {}; choose its rule with "
        "--threshold, --facilitation and --softness",
        model && model.mapped() != "fa" ? "--model " + model.mapped() : "--right-weight"));
  }
  std::string& value = settings.words.at("graph");
  if (names_regular_graph(value)) {
    const std::uint32_t degree = regular_degree(value);
    value = fmt::format("regular:{}", degree);
    return degree;
  }
  const std::shared_ptr<const Graph> graph = graph_of(value);
  value = graph->text();
  settings.numbers.try_emplace("sites", 1, graph->lattice.sites);
  return graph->lattice.greatest_degree;
}

/// Sets the flags to those of a rule, or throws if one has another value already. `source` is the
/// flag that stands for the rule.
void adopt(const core::Rule& rule, const std::string& source, Settings& settings) {
  const auto clash = [&](const char* flag, const std::string& own, const std::string& given) {
    return BadInput(
        fmt::format("{0} has --{1} {2}, and cannot go with --{1} {3}", source, flag, own, given));
  };
  for (const auto& [flag, value] :
       {std::pair{"right-weight", rule.right_weight}, {"threshold", rule.threshold}}) {
    if (const double given = settings.numbers.try_emplace(flag, 1, value).first->second[0];
        given != value)
      throw clash(flag, number_text(value), number_text(given));
  }
  const std::string word = rule.any ? "any" : "count";
  if (const std::string& given = settings.words.try_emplace("facilitation", word).first->second;
      given != word)
    throw clash("facilitation", word, given);
}

/// Replaces a rule that is given as text by its flags, or else by its canonical text.
void complete_condition(std::string_view text, const std::string& source, Settings& settings) {
  const std::uint32_t dimension = dimension_of(settings);
  const core::Condition condition = parse_rule(text, dimension);
  if (const std::optional<core::Rule> rule = family_rule_for(condition, dimension)) {
    settings.words.erase("rule");
    return adopt(*rule, source, settings);
  }
  for (const char* flag : {"right-weight", "threshold", "facilitation"}) {
    if (has(settings, flag))
      throw BadInput(fmt::format("{} is a whole rule, and cannot go with --{}", source, flag));
  }
  settings.words["rule"] = canonical_text(condition, dimension);
}

void complete_lattice_rule(Settings& settings) {
  settings.numbers.try_emplace("dimension", 1, dimension_of(settings));
  if (has(settings, "rule"))
    return complete_condition(settings.words.at("rule"), "--rule", settings);
  const auto model = settings.words.extract("model");
  if (const NamedModel* named = model ? model_named(model.mapped()) : nullptr) {
    if (dimension_of(settings) != kDimensionOfNamedModels) {
      throw BadInput(
          fmt::format("--model {} is on the square lattice, and cannot go with --dimension {}",
                      named->word, dimension_of(settings)));
    }
    return complete_condition(named->rule, "--model " + model.mapped(), settings);
  }
  const double named = model && model.mapped() == "fa" ? 1 : 0;
  const double weight = settings.numbers.try_emplace("right-weight", 1, named).first->second[0];
  if (model && weight != named) {
    throw BadInput(
        fmt::format("--model {} is --right-weight {}, and cannot go with --right-weight {}",
                    model.mapped(), named, weight));
  }
}

}  // namespace

void complete_rule(Settings& settings) {
  const bool is_graph = has(settings, "graph");
  const std::uint32_t degree = is_graph ? complete_graph(settings) : 0;
  if (!is_graph) complete_lattice_rule(settings);
  if (has(settings, "rule")) return;
  settings.words.try_emplace("facilitation", "count");
  settings.numbers.try_emplace("threshold", 1, 1);
  const core::Rule rule = rule_of(settings);
  const std::uint32_t dimension = dimension_of(settings);
  const std::uint32_t most = rule.contributors(dimension + degree, dimension);
  if (rule.threshold <= most) return;
  throw BadInput(fmt::format(
      "--threshold takes at most {} {}{}; got {}, which no site could meet", most,
      is_graph ? "on this graph" : fmt::format("with --dimension {}", dimension),
      rule.is_directed() ? " and no --right-weight or --model fa" : "", rule.threshold));
}

core::Rule rule_of(const Settings& settings) {
  if (has(settings, "rule")) {
    return core::Rule::with(parse_rule(settings.words.at("rule"), dimension_of(settings)),
                            number(settings, "softness"));
  }
  if (!has(settings, "right-weight")) return {};
  return {number(settings, "right-weight"), number(settings, "softness"),
          settings.words.at("facilitation") == "any", count(settings, "threshold")};
}

std::uint32_t dimension_of(const Settings& settings) {
  if (has(settings, "graph")) return 0;
  if (has(settings, "dimension")) return count(settings, "dimension");
  const bool is_named =
      has(settings, "model") && model_named(lower_case(settings.words.at("model"))) != nullptr;
  return is_named ? kDimensionOfNamedModels : 1;
}

Geometry geometry_of(const Settings& settings, bool periodic) {
  if (!has(settings, "graph")) return {dimension_of(settings), periodic};
  const std::string& value = settings.words.at("graph");
  return names_regular_graph(value) ? Geometry::regular(regular_degree(value))
                                    : Geometry::given(graph_of(value));
}

}  // namespace eastsim
