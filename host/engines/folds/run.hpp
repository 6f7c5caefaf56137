// The events of the fold engine, for the East rule on a torus. docs/algorithms.md has their table
// and the proof that they are exact.
//
// As in the list engine, a run is cut into epochs whose length follows from the job alone. An epoch
// begins and ends with plain spins, and a run pauses only between two epochs.
#pragma once

#include "engines/folds/kernel.hpp"
#include "engines/folds/torus.hpp"

namespace eastsim::folds {

template <std::uint32_t kDimension>
class FoldRun {
 public:
  FoldRun(const core::SpinJob& job, const core::ReplicaView& replica, Workspace& workspace)
      : job_(job),
        replica_(replica),
        draws_(workspace.draws),
        rates_(job),
        coins_(job.key, *replica.progress, rates_.greatest_up_chance),
        torus_(job, replica, rates_, workspace, coins_),
        soft_rises_(rates_.unaided * rates_.eps * job.sites()),
        soft_falls_((kDimension + 1) * rates_.unaided),
        bonds_(kDimension * rates_.hidden[0].emerge()),
        betweens_(rates_.hidden[1].emerge()),
        other_downs_(rates_.mobility[kDimension] * rates_.eps),
        fast_falls_(rates_.mobility[kDimension]) {
    EASTSIM_EXPECT(job.rule.is_east());
    EASTSIM_EXPECT(job.watch == core::Watch::nothing);
  }

  void run_epoch() {
    const core::Progress& progress = *replica_.progress;
    seed(draws_, job_.key, progress);
    for (std::uint32_t refills = refills_in_epoch(job_.sites()); refills != 0; --refills) {
      refill(draws_);
      if (!use_draws()) continue;
      torus_.reveal_all();
      take_sample(job_, replica_);
      if (progress.done != 0) return;
      refills -= std::min(refills - 1, job_.events_in_sample() / core::kFanOut);
    }
    torus_.reveal_all();
  }

 private:
  /// One of several members, chosen at random, and the random bits that the choice has left over.
  struct Choice {
    std::uint32_t rank;
    double coin;  ///< A uniform variate on [0, 1).
  };

  [[nodiscard]] Choice choose_among(std::uint32_t count, std::uint32_t event) const {
    const std::uint64_t product =
        core::scaled(count, draws_.ranks_high[event], draws_.ranks_low[event]);
    return {static_cast<std::uint32_t>(product >> 32),
            static_cast<std::uint32_t>(product) * 0x1p-32};
  }

  /// Performs up to 32 attempts. Returns true if it has stopped at the next sample time instead.
  bool use_draws() {
    core::Progress& progress = *replica_.progress;
    const double horizon = progress.until(job_.schedule.times[progress.sample]);
    double elapsed = 0;
    std::uint32_t event = 0;
    for (; event < core::kFanOut; ++event) {
      // Each edge is the sum of the rates up to the end of one class. The slowest classes come
      // first, where the variate that picks a class is finest.
      const std::uint32_t up_spins = torus_.up_spins();
      const double soft_edge = soft_rises_ + up_spins * soft_falls_;
      const double bond_edge = soft_edge + up_spins * bonds_;
      const double between_edge = bond_edge + torus_.size(kBetween) * betweens_;
      const double other_edge = between_edge + torus_.size(kOtherDown) * other_downs_;
      const double fast_edge = other_edge + torus_.size(kFallingFast) * fast_falls_;
      const double total = fast_edge + torus_.size(kFalling);
      const double wait = draws_.waits[event] / total;
      if (!(elapsed + wait < horizon)) [[unlikely]] {
        torus_.begin_event(std::max(0.0, horizon - elapsed));
        break;
      }
      elapsed += wait;
      torus_.begin_event(wait);
      // The member of a class does not depend on the total, so the processor need not wait for it.
      const double pick = draws_.picks[event] * total;
      if (pick >= fast_edge) {
        torus_.flip(torus_.member(kFalling, choose_among(torus_.size(kFalling), event).rank));
      } else if (pick >= between_edge) [[unlikely]] {
        const List list = pick >= other_edge ? kFallingFast : kOtherDown;
        const auto [rank, coin] = choose_among(torus_.size(list), event);
        list == kFallingFast ? try_fast_fall(torus_.member(list, rank), coin)
                             : try_other_down(torus_.member(list, rank), coin);
      } else if (pick >= bond_edge) {
        const auto [rank, coin] = choose_among(torus_.size(kBetween), event);
        emerge(torus_.member(kBetween, rank), coin);
      } else if (pick >= soft_edge) {
        const auto [bond, coin] = choose_among(kDimension * up_spins, event);
        if (const std::uint32_t site = hidden_after(bond); site != kNoSite) emerge(site, coin);
      } else if (pick >= soft_rises_) {
        try_soft_fall(choose_among((kDimension + 1) * up_spins, event));
      } else {
        try_soft_rise(choose_among(job_.sites(), event).rank);
      }
      torus_.finish_event();
    }
    const bool is_at_sample = event < core::kFanOut;
    if (!is_at_sample) progress.advance(elapsed);
    progress.events += event;
    ++progress.step;
    return is_at_sample;
  }

  static constexpr std::uint32_t kNoSite = ~0U;

  /// The site to which a bond leads from an up-spin, if that is a hidden site in no list.
  std::uint32_t hidden_after(std::uint32_t bond) {
    const std::uint32_t site =
        torus_.ahead_of(torus_.up_spin(bond / kDimension), bond % kDimension);
    const State state = torus_.state(site);
    if (state.bits == (State::kFlipped | State::kOneBehind)) [[likely]]
      return site;
    if (!state.is_hidden() || state.ahead() != 0) return kNoSite;
    return coins_.with_chance(rates_.mobility[state.behind()] / state.behind()) ? site : kNoSite;
  }

  /// A hidden site is seen to be up, if it has folded. It then pushes a site ahead, which `coin`
  /// chooses. With an f above 1, only one such event in f pushes.
  [[gnu::always_inline]] void emerge(std::uint32_t site, double coin) {
    const State state = torus_.state(site);
    if (!torus_.take_if_folded(site)) return;
    const double mobility = rates_.mobility[state.behind()];
    const std::uint32_t target = pushed_by(site, state, coin);
    const bool flips_target =
        (mobility == 1 || coins_.with_chance(1 / mobility)) && gives_way(target);
    // Both flips are at one instant. This order moves the fewest sites between lists.
    const bool kills = flips_target && torus_.state(target).is_up();
    torus_.flip(kills ? target : site);
    if (flips_target) torus_.flip(kills ? site : target);
  }

  /// Chooses a site ahead, with the weight 1 for an up-spin and eps for any other.
  [[nodiscard, gnu::always_inline]] std::uint32_t pushed_by(std::uint32_t site, State state,
                                                            double coin) const {
    if (state.ahead() == 0)
      return torus_.ahead_of(site, static_cast<std::uint32_t>(coin * kDimension));
    std::uint32_t axes = 0;
    for (std::uint32_t axis = 0; axis < kDimension; ++axis)
      axes |= (torus_.state(torus_.ahead_of(site, axis)).is_up() ? 1U : 0U) << axis;
    const double share = coin * rates_.hidden[state.ahead()].push;
    double passed = share - state.ahead();
    if (passed >= 0) [[unlikely]]
      axes ^= (1U << kDimension) - 1;
    passed = passed >= 0 ? passed / rates_.eps : share;
    for (; passed >= 1 && (axes & (axes - 1)) != 0; passed -= 1) axes &= axes - 1;
    return torus_.ahead_of(site, core::lowest_bit(axes));
  }

  /// Whether a site flips when a site behind it emerges and pushes it.
  [[gnu::always_inline]] bool gives_way(std::uint32_t target) {
    const State state = torus_.state(target);
    if (rates_.takes_largest) return state.behind() == 0 && is_chosen_among_helpers(target);
    if (!state.is_hidden()) return true;
    // A folded site is pushed up and then revealed in one draw.
    return !torus_.take_if_folded(target) ||
           !coins_.with_chance(rates_.hidden[state.ahead()].up_chance / rates_.eps);
  }

  /// With --facilitation any, all the hidden sites that are up behind a target share one rate.
  [[gnu::noinline]] bool is_chosen_among_helpers(std::uint32_t target) {
    std::uint32_t helpers = 1;
    for (const std::uint32_t other : torus_.behind(target)) helpers += torus_.reveal(other) ? 1 : 0;
    return helpers == 1 || coins_.with_chance(1.0 / helpers);
  }

  [[gnu::noinline]] void try_other_down(std::uint32_t site, double coin) {
    const State state = torus_.state(site);
    const double rate = rates_.mobility[state.behind()] *
                        (state.has_flipped() ? rates_.hidden[state.ahead()].emerge() : rates_.eps);
    if (!coins_.with_chance(rate / other_downs_)) return;
    state.has_flipped() ? emerge(site, coin) : torus_.flip(site);
  }

  [[gnu::noinline]] void try_fast_fall(std::uint32_t site, double coin) {
    if (coin * fast_falls_ < rates_.mobility[torus_.state(site).behind()]) torus_.flip(site);
  }

  /// Softness sets any site up at the rate softness * eps, whether it is hidden or not.
  [[gnu::noinline]] void try_soft_rise(std::uint32_t site) {
    if (!torus_.state(site).is_up()) torus_.flip(site);
  }

  /// It also sets any site down. That matters only for an up-spin, and for a hidden site, which is
  /// reached once from each up-spin behind it.
  [[gnu::noinline]] void try_soft_fall(Choice choice) {
    const auto [slot, coin] = choice;
    const std::uint32_t up_spin = torus_.up_spin(slot / (kDimension + 1));
    const std::uint32_t axis = slot % (kDimension + 1);
    if (axis == kDimension) return torus_.flip(up_spin);
    const std::uint32_t site = torus_.ahead_of(up_spin, axis);
    if (torus_.state(site).is_hidden() && coin * torus_.state(site).behind() < 1) torus_.know(site);
  }

  const core::SpinJob& job_;
  const core::ReplicaView& replica_;
  core::EventDraws& draws_;
  FoldRates rates_;
  Coins coins_;
  FoldedTorus<kDimension> torus_;
  // The rates of attempts: for all sites together, then two for each up-spin, and then for each
  // member of a list.
  double soft_rises_, soft_falls_, bonds_, betweens_, other_downs_, fast_falls_;
};

}  // namespace eastsim::folds
