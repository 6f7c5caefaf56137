#include "model/rule_flags.hpp"

#include <fmt/format.h>

#include <cmath>

namespace eastsim {

Parameters rule_parameters() {
  return {{.name = "model",
           .kind = Kind::choice,
           .help = "Which up-spins let a spin flip: east, the default, needs one on its left, and "
                   "fa (Fredrickson-Andersen) one on either side",
           .words = {"east", "fa"},
           .may_stay_open = true},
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
           .absent = 0},
          {.name = "threshold",
           .kind = Kind::count,
           .help = "A spin may flip only while at least N of its neighbours are up",
           .low = 1,
           .high = 6,
           .fallback = 1,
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
           .help = "The number of dimensions. In two or three, --sites is the length of a side",
           .low = 1,
           .high = 3,
           .fallback = 1,
           .absent = 1}};
}

namespace {

std::uint32_t dimension_of(const Settings& settings) {
  return has(settings, "dimension") ? count(settings, "dimension") : 1;
}

}  // namespace

void complete_rule(Settings& settings) {
  const auto model = settings.words.extract("model");
  const double named = model && model.mapped() == "fa" ? 1 : 0;
  const double weight = settings.numbers.try_emplace("right-weight", 1, named).first->second[0];
  if (model && weight != named) {
    throw BadInput(
        fmt::format("--model {} is --right-weight {}, and cannot go with --right-weight {}",
                    model.mapped(), named, weight));
  }
  const core::Rule rule = rule_of(settings);
  const std::uint32_t dimension = dimension_of(settings);
  if (rule.allows(dimension, dimension)) return;
  throw BadInput(fmt::format(
      "--threshold takes at most {} with --dimension {}{}; got {}, which no site could meet",
      rule.contributors(dimension, dimension), dimension,
      weight == 0 ? " and no --right-weight or --model fa" : "", rule.threshold));
}

core::Rule rule_of(const Settings& settings) {
  if (!has(settings, "right-weight")) return {};
  return {number(settings, "right-weight"), number(settings, "softness"),
          settings.words.at("facilitation") == "any", count(settings, "threshold")};
}

Geometry geometry_of(const Settings& settings, bool periodic) {
  return {dimension_of(settings), periodic};
}

std::string model_name(const Settings& settings) {
  const double weight = rule_of(settings).right_weight;
  return weight == 0 ? "east" : weight == 1 ? "fa" : "crossover";
}

std::string model_description(const Settings& settings) {
  const core::Rule rule = rule_of(settings);
  const std::uint32_t dimension = dimension_of(settings);
  const bool is_north_east = rule.is_directed() && dimension == 2 && rule.threshold == 2;
  std::string text = is_north_east            ? "North-East"
                     : rule.is_directed()     ? "East"
                     : rule.right_weight == 1 ? "FA"
                                              : "East–FA";
  text += fmt::format(" model, {}D", dimension);
  if (rule.right_weight > 0 && rule.right_weight < 1)
    text += fmt::format(", right weight {:.4g}", rule.right_weight);
  if (rule.is_cooperative() && !is_north_east)
    text += fmt::format(", threshold {}", rule.threshold);
  if (rule.any && rule.contributors(dimension, dimension) > 1) text += ", facilitation any";
  if (rule.is_soft()) text += fmt::format(", softness {:.4g}", rule.softness);
  return text;
}

std::string threshold_flag(const core::Rule& rule) {
  return fmt::format("--threshold {}", rule.threshold);
}

}  // namespace eastsim
