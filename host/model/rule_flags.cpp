#include "model/rule_flags.hpp"

#include <fmt/format.h>

#include <cmath>

namespace eastsim {

Parameters rule_parameters() {
  return {{.name = "model",
           .kind = Kind::choice,
           .help = "East, by default, or Fredrickson-Andersen: a --right-weight of 0 or 1",
           .words = {"east", "fa"},
           .may_stay_open = true},
          {.name = "right-weight",
           .kind = Kind::number,
           .help = "What an up neighbour ahead contributes; one behind contributes 1",
           .low = 1e-6,
           .high = 1,
           .or_zero = true,
           .absent = 0},
          {.name = "facilitation",
           .kind = Kind::choice,
           .help = "Sum the neighbours' contributions, or take the largest",
           .words = {"count", "any"},
           .absent = 0},
          {.name = "threshold",
           .kind = Kind::count,
           .help = "Contributions count only while so many neighbours contribute",
           .low = 1,
           .high = 6,
           .fallback = 1,
           .absent = 1},
          {.name = "softness",
           .kind = Kind::number,
           .help = "A rate at which spins flip with no help",
           .low = 1e-12,
           .high = 100,
           .fallback = 0,
           .or_zero = true,
           .absent = 0},
          {.name = "dimension",
           .kind = Kind::count,
           .help = "Of a lattice whose side is --sites",
           .low = 1,
           .high = 3,
           .fallback = 1,
           .absent = 1}};
}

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

std::uint32_t dimension_of(const Settings& settings) {
  return has(settings, "dimension") ? count(settings, "dimension") : 1;
}

core::Lattice lattice_of(double side, std::uint32_t dimension, double most) {
  const double sites = std::round(std::pow(side, dimension));
  if (sites > most) {
    throw BadInput(fmt::format("--sites {} with --dimension {} is {} sites, and the limit is {}",
                               side, dimension, sites, most));
  }
  return {static_cast<std::uint32_t>(sites), true, static_cast<std::uint32_t>(side), dimension};
}

core::Lattice lattice_of(const Settings& settings, double most) {
  return lattice_of(number(settings, "sites"), dimension_of(settings), most);
}

core::Lattice::Neighbours up_neighbours(const core::Lattice& lattice, std::uint32_t spins,
                                        std::uint32_t site) {
  core::Lattice::Neighbours up{0, 0};
  for (std::uint32_t axis = 0, stride = 1; axis < lattice.dimension;
       ++axis, stride *= lattice.side) {
    const std::uint32_t place = site / stride % lattice.side;
    const core::Lattice::Neighbours others = lattice.neighbours(site, place, stride);
    up.behind += lattice.periodic || place > 0 ? spins >> others.behind & 1 : 1;
    up.ahead += lattice.periodic || place + 1 < lattice.side ? spins >> others.ahead & 1 : 0;
  }
  return up;
}

double flip_rate(double eps, const core::Lattice& lattice, const core::Rule& rule,
                 std::uint32_t spins, std::uint32_t site) {
  const core::Lattice::Neighbours up = up_neighbours(lattice, spins, site);
  return rule.flip_rate((spins >> site & 1) != 0, eps, up.behind, up.ahead);
}

}  // namespace eastsim
