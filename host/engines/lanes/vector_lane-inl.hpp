// The operations of core/base/scalar_lane.hpp on many lanes at once. Included once for each
// instruction set.
#if defined(EASTSIM_CPU_VECTOR_LANE) == defined(HWY_TARGET_TOGGLE)
#ifdef EASTSIM_CPU_VECTOR_LANE
#undef EASTSIM_CPU_VECTOR_LANE
#else
#define EASTSIM_CPU_VECTOR_LANE
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace eastsim::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using WordTag = hn::CappedTag<uint32_t, 16>;
using SignedTag = hn::Rebind<int32_t, WordTag>;
using RealTag = hn::Rebind<float, WordTag>;
using ByteTag = hn::Repartition<uint8_t, WordTag>;
using SignedByteTag = hn::Repartition<int8_t, WordTag>;
using WordVector = hn::Vec<WordTag>;

inline constexpr uint32_t kVectorLanes = hn::MaxLanes(WordTag());

/// Two independent vectors, whose instructions alternate so that each hides the other's latency.
template <class Tag>
struct Pair {
  using Scalar = hn::TFromD<Tag>;
  hn::Vec<Tag> a, b;

  Pair() : Pair(Scalar{}) {}
  Pair(hn::Vec<Tag> first, hn::Vec<Tag> second) : a(first), b(second) {}
  Pair(Scalar value) : a(hn::Set(Tag(), value)), b(a) {}
  explicit Pair(const Scalar* lanes)
      : a(hn::Load(Tag(), lanes)), b(hn::Load(Tag(), lanes + kVectorLanes)) {}

  void store(Scalar* lanes) const {
    hn::Store(a, Tag(), lanes);
    hn::Store(b, Tag(), lanes + kVectorLanes);
  }
};

using Words = Pair<WordTag>;
using Reals = Pair<RealTag>;

struct Flags {
  hn::Mask<WordTag> a, b;
};

inline Words operator+(const Words& x, const Words& y) { return {x.a + y.a, x.b + y.b}; }
inline Words operator-(const Words& x, const Words& y) { return {x.a - y.a, x.b - y.b}; }
inline Words operator&(const Words& x, const Words& y) { return {x.a & y.a, x.b & y.b}; }
inline Words operator|(const Words& x, const Words& y) { return {x.a | y.a, x.b | y.b}; }
inline Words operator^(const Words& x, const Words& y) { return {x.a ^ y.a, x.b ^ y.b}; }
// Written as an exclusive or, which the compiler can merge with the operations around it.
inline Words operator~(const Words& x) { return x ^ Words(~0U); }
inline Words operator<<(const Words& x, int places) {
  return {hn::ShiftLeftSame(x.a, places), hn::ShiftLeftSame(x.b, places)};
}
inline Words operator>>(const Words& x, int places) {
  return {hn::ShiftRightSame(x.a, places), hn::ShiftRightSame(x.b, places)};
}
inline Flags operator<(const Words& x, const Words& y) { return {x.a < y.a, x.b < y.b}; }
inline Flags operator==(const Words& x, const Words& y) { return {x.a == y.a, x.b == y.b}; }

inline Reals operator+(const Reals& x, const Reals& y) { return {x.a + y.a, x.b + y.b}; }
inline Reals operator-(const Reals& x, const Reals& y) { return {x.a - y.a, x.b - y.b}; }
inline Reals operator*(const Reals& x, const Reals& y) { return {x.a * y.a, x.b * y.b}; }
inline Reals operator/(const Reals& x, const Reals& y) { return {x.a / y.a, x.b / y.b}; }
inline Flags operator<(const Reals& x, const Reals& y) {
  return {hn::RebindMask(WordTag(), x.a < y.a), hn::RebindMask(WordTag(), x.b < y.b)};
}

inline Flags both(const Flags& x, const Flags& y) { return {hn::And(x.a, y.a), hn::And(x.b, y.b)}; }

/// The flags as a mask, with one bit for each lane.
inline uint32_t lanes_of(const Flags& flags) {
  uint64_t first = 0;
  uint64_t second = 0;
  hn::StoreMaskBits(WordTag(), flags.a, reinterpret_cast<uint8_t*>(&first));
  hn::StoreMaskBits(WordTag(), flags.b, reinterpret_cast<uint8_t*>(&second));
  return static_cast<uint32_t>(first | (second << kVectorLanes));
}

template <class Tag>
Pair<Tag> select(const Flags& flags, const Pair<Tag>& yes, const Pair<Tag>& no) {
  return {hn::IfThenElse(hn::RebindMask(Tag(), flags.a), yes.a, no.a),
          hn::IfThenElse(hn::RebindMask(Tag(), flags.b), yes.b, no.b)};
}

template <int Places>
Words rotate_left(const Words& x) {
  return {hn::RotateRight<32 - Places>(x.a), hn::RotateRight<32 - Places>(x.b)};
}

inline Reals to_float(const Words& x) {
  return {hn::ConvertTo(RealTag(), hn::BitCast(SignedTag(), x.a)),
          hn::ConvertTo(RealTag(), hn::BitCast(SignedTag(), x.b))};
}

inline Words bits_of(const Reals& x) {
  return {hn::BitCast(WordTag(), x.a), hn::BitCast(WordTag(), x.b)};
}

inline Reals float_of(const Words& x) {
  return {hn::BitCast(RealTag(), x.a), hn::BitCast(RealTag(), x.b)};
}

// On x86 the next two skip what Highway adds for generality: a guard against overflow, and a
// multiplication where two short instructions do.
inline WordVector truncated(hn::Vec<RealTag> x) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return WordVector{_mm512_cvttps_epi32(x.raw)};
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  return WordVector{_mm256_cvttps_epi32(x.raw)};
#else
  return hn::BitCast(WordTag(), hn::ConvertTo(SignedTag(), x));
#endif
}

inline WordVector count_bits(WordVector x) {
#if HWY_ARCH_X86 && HWY_TARGET == HWY_AVX3
  const auto bytes = hn::PopulationCount(hn::BitCast(ByteTag(), x)).raw;
  return WordVector{
      _mm512_madd_epi16(_mm512_maddubs_epi16(bytes, _mm512_set1_epi8(1)), _mm512_set1_epi16(1))};
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  const auto bytes = hn::PopulationCount(hn::BitCast(ByteTag(), x)).raw;
  return WordVector{
      _mm256_madd_epi16(_mm256_maddubs_epi16(bytes, _mm256_set1_epi8(1)), _mm256_set1_epi16(1))};
#else
  return hn::PopulationCount(x);
#endif
}

inline Words to_word(const Reals& x) { return {truncated(x.a), truncated(x.b)}; }
inline Words count_bits(const Words& x) { return {count_bits(x.a), count_bits(x.b)}; }

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
inline WordVector nth_bit(WordVector word, WordVector rank) {
  std::array<uint32_t, kVectorLanes> words{};
  std::array<uint32_t, kVectorLanes> ranks{};
  hn::StoreU(word, WordTag(), words.data());
  hn::StoreU(rank, WordTag(), ranks.data());
  for (uint32_t i = 0; i < kVectorLanes; ++i) words[i] = core::nth_bit(words[i], ranks[i]);
  return hn::LoadU(WordTag(), words.data());
}
#else
/// Every byte of the word looks for the bit at once, with tables. The rank is in range for at most
/// one of the bytes.
inline WordVector nth_bit(WordVector word, WordVector rank) {
  using Table = std::array<uint8_t, 16>;
  alignas(16) static constexpr Table kCount{0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
  alignas(16) static constexpr Table kFirstByte{0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12};
  // For each nibble, kEarly has its set bits of rank 0 and 1, and kLate those of rank 2 and 3. The
  // even rank is in the low half of an entry.
  alignas(16) static constexpr Table kEarly{0x00, 0x01, 0x02, 0x21, 0x04, 0x41, 0x42, 0x21,
                                            0x08, 0x81, 0x82, 0x21, 0x84, 0x41, 0x42, 0x21};
  alignas(16) static constexpr Table kLate{0, 0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 8, 0, 8, 8, 0x84};
  alignas(16) static constexpr Table kEarlyHalf{0x0F, 0xF0};
  alignas(16) static constexpr Table kLateHalf{0, 0, 0x0F, 0xF0};
  const ByteTag d;
  const auto look_up = [d](const Table& table, hn::Vec<ByteTag> index) HWY_ATTR {
    return hn::TableLookupBytes(hn::LoadDup128(d, table.data()), index);
  };
  const auto nibble_mask = hn::Set(d, 0x0F);
  const auto low = hn::BitCast(d, word) & nibble_mask;
  const auto high = hn::BitCast(d, hn::ShiftRight<4>(word)) & nibble_mask;
  const auto low_count = look_up(kCount, low);
  const auto counts = hn::ShiftLeft<8>(hn::BitCast(WordTag(), low_count + look_up(kCount, high)));
  const auto two_before = counts + hn::ShiftLeft<8>(counts);
  const auto before = hn::BitCast(d, two_before + hn::ShiftLeft<16>(two_before));
  const auto in_byte =
      hn::TableLookupBytes(hn::BitCast(d, rank), hn::LoadDup128(d, kFirstByte.data())) - before;
  const auto is_low = hn::RebindMask(
      d, hn::BitCast(SignedByteTag(), in_byte) < hn::BitCast(SignedByteTag(), low_count));
  const auto nibble = hn::IfThenElse(is_low, low, high);
  const auto in_nibble = hn::Min(hn::IfThenElse(is_low, in_byte, in_byte - low_count), nibble_mask);
  const auto found =
      hn::BitCast(WordTag(), (look_up(kEarly, nibble) & look_up(kEarlyHalf, in_nibble)) |
                                 (look_up(kLate, nibble) & look_up(kLateHalf, in_nibble)));
  const auto bit = (found | hn::ShiftRight<4>(found)) & hn::BitCast(WordTag(), nibble_mask);
  return hn::BitCast(WordTag(), hn::IfThenElse(is_low, hn::BitCast(d, bit),
                                               hn::BitCast(d, hn::ShiftLeft<4>(bit))));
}
#endif

inline Words nth_bit(const Words& word, const Words& rank) {
  return {nth_bit(word.a, rank.a), nth_bit(word.b, rank.b)};
}

}  // namespace eastsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
