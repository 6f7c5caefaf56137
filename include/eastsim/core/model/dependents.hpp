// The sites whose condition looks at a given site. They are the ones that its flip can set free.
#pragma once

#include "eastsim/core/model/axis.hpp"
#include "eastsim/core/model/condition.hpp"

namespace eastsim::core {

/// Finds them on a torus. Away from the boundary, each is a fixed number of sites away.
class TorusDependents {
 public:
  EASTSIM_INLINE void prepare(const Lattice& lattice, const Condition& condition) {
    count_ = condition.count;
    side_ = lattice.side;
    axis_count_ = lattice.dimension;
    for (uint32_t k = 0; k < count_; ++k) inner_steps_[k] = 0;
    EASTSIM_NO_UNROLL
    for (uint32_t axis = 0, stride = 1; axis < 3; ++axis, stride *= side_) {
      interiors_[axis] = {0, 0, 1};
      if (axis < axis_count_) prepare_axis(condition, axis, stride);
    }
  }

  /// Calls visit(dependent, bit), where `bit` is the site's bit in the pattern of the dependent.
  template <class Visit>
  EASTSIM_INLINE void for_each(uint32_t site, Visit visit) {
    const bool is_inside =
        interiors_[0].holds(site) && interiors_[1].holds(site) && interiors_[2].holds(site);
    const uint32_t* step = nearly_always(is_inside) ? inner_steps_.data() : steps_near_edge(site);
    const uint32_t* end = step + count_;
    EASTSIM_NO_UNROLL
    for (uint32_t bit = 1; step != end; ++step, bit *= 2) visit(site + *step, bit);
  }

 private:
  /// The sites from which no step along an axis crosses the boundary. Axis explains the arithmetic.
  struct Interior {
    uint64_t inverse, start, width;

    [[nodiscard]] EASTSIM_INLINE bool holds(uint32_t site) const {
      return site * inverse - start < width;
    }
  };

  EASTSIM_INLINE void prepare_axis(const Condition& condition, uint32_t axis, uint32_t stride) {
    const auto side = static_cast<int32_t>(side_);
    int32_t before = 0;
    int32_t after = 0;
    EASTSIM_NO_UNROLL
    for (uint32_t k = 0; k < count_; ++k) {
      const int32_t step = -condition.offsets[k][axis];
      before = larger(before, -step);
      after = larger(after, step);
      inner_steps_[k] += static_cast<uint32_t>(step) * stride;
      shifts_[axis][k] = static_cast<uint32_t>((step % side + side) % side);
    }
    const uint64_t inverse = Axis::of({stride, stride * side_}).inverse;
    const uint64_t row = stride * inverse;
    const int32_t rows = side - before - after;
    // The interior ends half a site early, so that no rounding can reach into it.
    interiors_[axis] = {inverse, static_cast<uint64_t>(before) * row,
                        rows > 0 ? static_cast<uint64_t>(rows) * row - inverse / 2 : 0};
  }

  EASTSIM_INLINE const uint32_t* steps_near_edge(uint32_t site) {
    const uint32_t count = count_;
    const uint32_t side = side_;
    for (uint32_t k = 0; k < kMostOffsets; ++k) edge_steps_[k] = 0;
    EASTSIM_NO_UNROLL
    for (uint32_t axis = 0, stride = 1; axis < axis_count_; ++axis, stride *= side, site /= side) {
      const uint32_t room = side - site % side;
      EASTSIM_NO_UNROLL
      for (uint32_t k = 0; k < count; ++k) {
        const uint32_t shift = shifts_[axis][k];
        edge_steps_[k] += (shift - blend(shift >= room, side, 0U)) * stride;
      }
    }
    return edge_steps_.data();
  }

  using Steps = std::array<uint32_t, kMostOffsets>;

  std::array<Interior, 3> interiors_;
  Steps inner_steps_, edge_steps_;  ///< What to add to a site to get each of its dependents.
  std::array<Steps, 3> shifts_;     ///< The same along each axis, as forward steps round the torus.
  uint32_t count_, side_, axis_count_;
};

/// Finds them on a graph, where they are the site's neighbours.
///
/// If every site has the same degree, the table is the neighbours of site 0, then those of site 1,
/// and so on. Otherwise it begins with sites + 1 entries that say where in the table the neighbours
/// of each site start.
class GraphNeighbours {
 public:
  EASTSIM_INLINE GraphNeighbours(const Lattice& graph, const uint32_t* table)
      : table_(table), degree_(graph.is_regular() ? graph.greatest_degree : 0) {}

  /// Calls visit(neighbour, 1), since each up-spin adds 1 to the count of each of its neighbours.
  template <class Visit>
  EASTSIM_INLINE void for_each(uint32_t site, Visit visit) const {
    const uint32_t* next = table_ + (degree_ != 0 ? site * degree_ : table_[site]);
    const uint32_t* end = degree_ != 0 ? next + degree_ : table_ + table_[site + 1];
    EASTSIM_NO_UNROLL
    for (; next != end; ++next) visit(*next, 1U);
  }

 private:
  const uint32_t* table_;
  uint32_t degree_;  ///< The degree of every site, or zero if the degrees differ.
};

}  // namespace eastsim::core
