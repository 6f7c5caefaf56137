// A CPU thread in the role of a warp: what 32 lanes do with a ballot, it does with vectors.
// Included once for each instruction set.
#if defined(EASTSIM_CPU_VECTOR_GROUP) == defined(HWY_TARGET_TOGGLE)
#ifdef EASTSIM_CPU_VECTOR_GROUP
#undef EASTSIM_CPU_VECTOR_GROUP
#else
#define EASTSIM_CPU_VECTOR_GROUP
#endif

#include <hwy/highway.h>

#include <array>

#include <tuple>

#include "cpu/pair_counting.hpp"
#include "eastsim/core/base/random.hpp"
#include "eastsim/core/base/replica.hpp"

HWY_BEFORE_NAMESPACE();
namespace eastsim::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

struct VectorGroup : Thread {
  struct alignas(64) Row : std::array<uint32_t, core::kFanOut> {};

  static core::RandomBlock philox(core::Key key, core::Counter counter) {
    return core::philox(key, counter);
  }

  /// Makes the Philox blocks of 32 counters, starting at a multiple of 32. Row i holds word i of
  /// each. Left to itself, the compiler would use 64-bit multiplications, which take three times as
  /// long.
  static std::array<Row, 4> philox_rows(core::Key key, core::Counter first) {
    std::array<Row, 4> rows;
#if HWY_TARGET == HWY_SCALAR
    for (uint32_t i = 0; i < core::kFanOut; ++i) {
      const core::RandomBlock x = philox(key, {first.block + i, first.subsequence});
      std::tie(rows[0][i], rows[1][i], rows[2][i], rows[3][i]) = std::tie(x.a, x.b, x.c, x.d);
    }
#else
    const hn::CappedTag<uint32_t, core::kFanOut> d;
    using Vector = hn::Vec<decltype(d)>;
    const auto all = [d](uint64_t word)
                         HWY_ATTR { return hn::Set(d, static_cast<uint32_t>(word)); };
    const auto swapped = [d](Vector x) HWY_ATTR { return hn::Reverse2(d, x); };
    const auto multiply = [&](Vector x, uint32_t by, Vector& high, Vector& low) HWY_ATTR {
      const Vector even = hn::BitCast(d, hn::MulEven(x, all(by)));
      const Vector odd = hn::BitCast(d, hn::MulEven(swapped(x), all(by)));
      high = hn::OddEven(odd, swapped(even));
      low = hn::OddEven(swapped(odd), even);
    };
    for (uint32_t i = 0; i < core::kFanOut; i += hn::Lanes(d)) {
      Vector a = hn::Iota(d, static_cast<uint32_t>(first.block) + i);
      Vector b = all(first.block >> 32);
      Vector c = all(first.subsequence);
      Vector e = all(first.subsequence >> 32);
      for (uint32_t round = 0; round < core::kPhiloxRounds; ++round) {
        const Vector into_a = b ^ all(key.value + round * core::kPhiloxLowStep);
        const Vector into_c = e ^ all((key.value >> 32) + round * core::kPhiloxHighStep);
        Vector high_of_a;
        multiply(a, core::kPhiloxFirstFactor, high_of_a, e);
        multiply(c, core::kPhiloxSecondFactor, a, b);
        a = a ^ into_a;
        c = high_of_a ^ into_c;
      }
      hn::Store(a, d, &rows[0][i]);
      hn::Store(b, d, &rows[1][i]);
      hn::Store(c, d, &rows[2][i]);
      hn::Store(e, d, &rows[3][i]);
    }
#endif
    return rows;
  }

  static uint32_t fetch(const Row& row, uint32_t slot) { return row[slot]; }
  static uint64_t fetch_wide(const std::array<uint64_t, core::kFanOut>& row, uint32_t slot) {
    return row[slot];
  }

  /// Finds the child of a node that holds member `rank`: the last slot whose count is at most
  /// `rank`. It subtracts that count from the rank. `shift` and `field` pick the count out of an
  /// entry.
  static uint32_t descend(const uint32_t* node, uint32_t shift, uint32_t field, uint32_t& rank) {
    const hn::CappedTag<int32_t, core::kFanOut> d;
    const auto mask = hn::Set(d, static_cast<int32_t>(field << shift));
    const auto limit = hn::Set(d, static_cast<int32_t>(rank << shift));
    uint32_t slot = core::kFanOut - 1;
    for (size_t i = 0; i < core::kFanOut; i += hn::Lanes(d)) {
      const auto entries = hn::Load(d, reinterpret_cast<const int32_t*>(node + i));
      slot -= static_cast<uint32_t>(hn::CountTrue(d, hn::Gt(hn::And(entries, mask), limit)));
    }
    rank -= (node[slot] >> shift) & field;
    return slot;
  }

  static void add_after(uint32_t* node, uint32_t slot, uint32_t amount) {
    const hn::CappedTag<int32_t, core::kFanOut> d;
    auto* entries = reinterpret_cast<int32_t*>(node);
    for (size_t i = 0; i < core::kFanOut; i += hn::Lanes(d)) {
      const auto after =
          hn::Gt(hn::Load(d, kSlots.data() + i), hn::Set(d, static_cast<int32_t>(slot)));
      const auto added = hn::IfThenElseZero(after, hn::Set(d, static_cast<int32_t>(amount)));
      hn::Store(hn::Add(hn::Load(d, entries + i), added), d, entries + i);
    }
  }

  /// The index of the set bit that has `rank` set bits below it.
  static uint32_t place_of(uint64_t word, uint32_t rank) {
#if HWY_ARCH_X86_64 && HWY_TARGET <= HWY_AVX2
    return core::lowest_bit(_pdep_u64(uint64_t{1} << rank, word));
#else
    for (; rank != 0; --rank) word &= word - 1;
    return core::lowest_bit(word);
#endif
  }

  /// The least key of a node. Keys are ordered as doubles are, and more instruction sets have a
  /// minimum for doubles than for 64-bit integers.
  static uint64_t least_in(const uint64_t* node) {
    const hn::CappedTag<uint64_t, core::kFanOut> d;
    const hn::Rebind<double, decltype(d)> real;
    auto least = hn::BitCast(real, hn::Load(d, node));
    for (size_t i = hn::Lanes(d); i < core::kFanOut; i += hn::Lanes(d)) {
      least = hn::Min(least, hn::BitCast(real, hn::Load(d, node + i)));
    }
    return core::same_bits<uint64_t>(hn::GetLane(hn::MinOfLanes(real, least)));
  }

  static uint64_t least_without(const uint64_t* node, uint32_t slot) {
    static constexpr auto kHole = [] {
      std::array<uint64_t, size_t{2} * core::kFanOut> hole{};
      hole[core::kFanOut] = 0x7FE0000000000000;
      return hole;
    }();
    const hn::CappedTag<uint64_t, core::kFanOut> d;
    const hn::Rebind<double, decltype(d)> real;
    const uint64_t* hole = kHole.data() + (core::kFanOut - slot);
    auto least = hn::BitCast(real, hn::Set(d, kHole[core::kFanOut]));
    for (size_t i = 0; i < core::kFanOut; i += hn::Lanes(d)) {
      least = hn::Min(least, hn::Max(hn::BitCast(real, hn::Load(d, node + i)),
                                     hn::BitCast(real, hn::LoadU(d, hole + i))));
    }
    return core::same_bits<uint64_t>(hn::GetLane(hn::MinOfLanes(real, least)));
  }

  /// Stores a key and returns the node's least. The other 31 keys are searched without waiting for
  /// the new one, so the work on all levels of a tree overlaps.
  static uint64_t replace_and_least(uint64_t* node, uint32_t slot, uint64_t key) {
    const uint64_t others = least_without(node, slot);
    node[slot] = key;
    return core::smaller(key, others);
  }

 private:
  alignas(64) static constexpr auto kSlots = [] {
    std::array<int32_t, core::kFanOut> slots{};
    for (size_t i = 0; i < slots.size(); ++i) slots[i] = static_cast<int32_t>(i);
    return slots;
  }();
};

}  // namespace eastsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
