// The spins of a torus, some of them hidden, and the lists from which their events are drawn.
//
// A site is hidden if it has flipped before, has an up-spin behind it, and is not itself among the
// up-spins. It was down at the event of its stamp, and folds at a constant rate after that. Folding
// is no event of its own: whether it has happened is decided only when something depends on it.
//
// The rates of a hidden site follow from its up neighbours. So whenever a spin flips, all its
// neighbours are revealed first.
#pragma once

#include <algorithm>
#include <array>

#include "eastsim/core/model/axis.hpp"
#include "engines/folds/coins.hpp"
#include "engines/folds/rates.hpp"
#include "engines/folds/workspace.hpp"

namespace eastsim::folds {

template <std::uint32_t kDimension>
class FoldedTorus {
 public:
  using Sites = std::array<std::uint32_t, kDimension>;

  /// Fills the cells and the lists from the replica's bit planes.
  FoldedTorus(const core::SpinJob& job, const core::ReplicaView& replica, const FoldRates& rates,
              Workspace& workspace, Coins& coins)
      : rates_(rates),
        coins_(coins),
        cells_(workspace.cells.get()),
        clock_(workspace.clock.get()),
        found_up_(workspace.found_up),
        up_(replica.words + job.plane(core::Plane::up)),
        flipped_(replica.words + job.plane(core::Plane::flipped)),
        sites_(job.sites()) {
    EASTSIM_EXPECT(job.ring() && job.lattice.axis_count() == kDimension);
    core::Axis* axis = axes_.data();
    job.lattice.for_each_axis(
        [&](const core::AxisBlocks& blocks) { *axis++ = core::Axis::of(blocks); });
    for (std::uint32_t bits = 0; bits < State::kCount; ++bits)
      list_of_[bits] = State{bits}.list(rates.mobility[State{bits}.behind()]);
    for (std::uint32_t list = 0; list < kNoList; ++list)
      lists_[list] = workspace.entries.get() + list * sites_;
    clock_[0] = 0;
    fill_cells();
  }

  [[nodiscard]] State state(std::uint32_t site) const { return cells_[site].state(); }
  [[nodiscard]] Sites ahead_of(std::uint32_t site) const {
    Sites all;
    for (std::uint32_t axis = 0; axis < kDimension; ++axis) all[axis] = axes_[axis].ahead(site);
    return all;
  }
  [[nodiscard]] Sites behind(std::uint32_t site) const {
    Sites all;
    for (std::uint32_t axis = 0; axis < kDimension; ++axis) all[axis] = axes_[axis].behind(site);
    return all;
  }
  [[nodiscard]] std::uint32_t ahead_of(std::uint32_t site, std::uint32_t axis) const {
    return axes_[axis].ahead(site);
  }

  [[nodiscard]] std::uint32_t size(List list) const {
    return static_cast<std::uint32_t>(sizes_[list]);
  }
  [[nodiscard]] std::uint32_t member(List list, std::uint32_t rank) const {
    EASTSIM_EXPECT(rank < size(list));
    return lists_[list][rank];
  }
  [[nodiscard]] std::uint32_t up_spins() const {
    return size(kIdleUp) + size(kFalling) + size(kFallingFast);
  }
  [[nodiscard]] std::uint32_t up_spin(std::uint32_t rank) const {
    if (rank < size(kIdleUp)) return member(kIdleUp, rank);
    rank -= size(kIdleUp);
    return rank < size(kFalling) ? member(kFalling, rank)
                                 : member(kFallingFast, rank - size(kFalling));
  }

  /// Begins a new event, a time `wait` after the last one.
  void begin_event(double wait) {
    EASTSIM_EXPECT(now_ + 1 < Cell::kStamps);
    clock_[now_ + 1] = clock_[now_] + std::min(wait, kLongestWait);
    ++now_;
  }

  /// Decides whether a hidden site has folded since its stamp. In either case the caller has to
  /// settle the site's spin in this event, since the stamp now says that it is known.
  [[gnu::always_inline]] bool take_if_folded(std::uint32_t site) {
    const Cell cell = cells_[site];
    const State state = cell.state();
    EASTSIM_EXPECT(state.is_hidden());
    know(site);
    const double age = clock_[now_] - clock_[cell.stamp()];
    return age >= kLongestWait || coins_.exponential() < age * rates_.mobility[state.behind()] *
                                                             rates_.hidden[state.ahead()].fold;
  }

  /// Notes that a site's spin is known now. A hidden site is then down.
  void know(std::uint32_t site) { cells_[site].word = stamped(state(site).bits); }

  /// Draws the spin of a site if it is hidden, and returns true if it is found up. It then joins
  /// the up-spins in finish_event().
  bool reveal(std::uint32_t site) {
    const State now = state(site);
    const bool is_up =
        coins_.rare() && now.is_hidden() &&
        coins_.with_chance(rates_.hidden[now.ahead()].up_chance / rates_.greatest_up_chance) &&
        take_if_folded(site);
    know(site);
    if (is_up) found_up_.push_back(site);
    return is_up;
  }

  /// Flips a site, and reveals its neighbours.
  [[gnu::always_inline]] void flip(std::uint32_t site) {
    const Sites front = ahead_of(site);
    const Sites back = behind(site);
    if (!coins_.skip_misses(2 * kDimension)) [[unlikely]]
      reveal_around(site);
    const State before = state(site);
    if (!before.has_flipped()) [[unlikely]]
      core::set_bit(flipped_, site);
    change(site, {(before.bits ^ State::kUp) | State::kFlipped});
    count_in(front, back, before.is_up() ? ~0U : 1);
  }

  void finish_event() {
    if (!found_up_.empty()) [[unlikely]]
      raise_those_found_up();
  }

  /// Reveals every site, and writes the spins to the replica's bit plane.
  void reveal_all() {
    for (std::uint32_t rank = 0; rank < up_spins(); ++rank) {
      for (const std::uint32_t site : ahead_of(up_spin(rank))) reveal(site);
    }
    finish_event();
    std::fill_n(up_, core::words_for(sites_), 0);
    for (std::uint32_t rank = 0; rank < up_spins(); ++rank) core::set_bit(up_, up_spin(rank));
  }

 private:
  /// The clock counts a longer wait as this one, so that it keeps its digits at any time. That
  /// changes nothing: a site folds at a rate of at least 1, and no exponential variate is so large.
  static constexpr double kLongestWait = 17;

  [[nodiscard]] std::uint32_t stamped(std::uint32_t bits) const {
    return static_cast<std::uint32_t>(now_) << State::kBits | bits;
  }

  void fill_cells() {
    for (std::size_t site = 0; site < sites_; ++site)
      cells_[site] = {core::bit_at(flipped_, site) * State::kFlipped, 0};
    core::for_each_set(up_, core::words_for(sites_), [&](std::uint32_t site) {
      change(site, {state(site).bits | State::kUp});
      count_in(ahead_of(site), behind(site), 1);
    });
  }

  /// Adds `step`, which is 1 or -1, to the counts of a site's neighbours.
  [[gnu::always_inline]] void count_in(const Sites& front, const Sites& back, std::uint32_t step) {
    for (const std::uint32_t other : front)
      change(other, {state(other).bits + step * State::kOneBehind});
    for (const std::uint32_t other : back)
      change(other, {state(other).bits + step * State::kOneAhead});
  }

  /// Stores a site's new state, and moves the site to the list that goes with it.
  [[gnu::always_inline]] void change(std::uint32_t site, State after) {
    const List from = list_of_[state(site).bits];
    const List to = list_of_[after.bits];
    cells_[site].word = stamped(after.bits);
    if (from == to) return;
    if (from != kNoList) {
      const std::uint32_t place = cells_[site].place;
      const std::uint32_t last = lists_[from][--sizes_[from]];
      lists_[from][place] = last;
      cells_[last].place = place;
    }
    if (to != kNoList) {
      cells_[site].place = size(to);
      lists_[to][sizes_[to]++] = site;
    }
  }

  /// On a side of 2 a site comes twice, and its stamp then keeps it from being drawn twice.
  [[gnu::noinline]] void reveal_around(std::uint32_t site) {
    for (const std::uint32_t other : ahead_of(site)) reveal(other);
    for (const std::uint32_t other : behind(site)) reveal(other);
  }

  [[gnu::noinline]] void raise_those_found_up() {
    while (!found_up_.empty()) {
      const std::uint32_t site = found_up_.back();
      found_up_.pop_back();
      EASTSIM_ASSERT(!state(site).is_up());
      flip(site);
    }
  }

  const FoldRates& rates_;
  Coins& coins_;
  Cell* cells_;
  std::array<std::uint32_t*, kNoList> lists_{};
  double* clock_;
  std::vector<std::uint32_t>& found_up_;
  std::uint64_t* up_;
  std::uint64_t* flipped_;
  // The next three are wider than a cell's words, so the compiler knows that no store to a cell
  // changes them.
  std::size_t sites_;
  std::size_t now_ = 0;  ///< The number of the present event in its epoch.
  std::array<std::size_t, kNoList> sizes_{};
  std::array<core::Axis, kDimension> axes_{};
  std::array<List, State::kCount> list_of_{};
};

}  // namespace eastsim::folds
