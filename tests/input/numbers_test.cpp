#include "input/numbers.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "input/files/start_files.hpp"

namespace eastsim::input {
namespace {

using List = std::vector<double>;

TEST(Numbers, CountsAreReadExactlyInEveryForm) {
  for (const char* text : {"1000000", "1e6", "1E+6", "1_000_000", "10^6", "0.1e7", " +1000000 "}) {
    EXPECT_EQ(parse_count(text), 1'000'000U) << text;
  }
  EXPECT_EQ(parse_count("010"), 10U);
  EXPECT_EQ(parse_count("2^20"), 1U << 20);
  EXPECT_EQ(parse_count("18446744073709551615"), ~0ULL);
  for (const char* text :
       {"-1", "1.5", "1e-1", "2^64", "18446744073709551616", "1e20", "0x10", "", "1__0", "_1",
        "1 0", "nan", "inf", "2^-1", "0^0", "1.0000000000000000001"}) {
    EXPECT_EQ(parse_count(text), std::nullopt) << text;
  }
}

TEST(Numbers, ListsHaveThreeForms) {
  EXPECT_EQ(parse_list("0.3,0.1,2^-2", false), (List{0.3, 0.1, 0.25}));
  EXPECT_EQ(parse_list("0,3;0,1", false), (List{0.3, 0.1}));
  EXPECT_EQ(parse_list("1e-3:1:4", false), (List{1e-3, 1e-2, 0.1, 1}));
  EXPECT_EQ(parse_list("3..5,9", true), (List{3, 4, 5, 9}));
  EXPECT_EQ(parse_list("1:3:10", true), (List{1, 2, 3}));
  for (const char* text : {"", "1,,2", "5..3", "0:1:3", "1:2", "1:2:1", "1..1e9", "1:2:1e9", "a"}) {
    EXPECT_EQ(parse_list(text, false), std::nullopt) << text;
  }
}

TEST(Numbers, DurationsHaveUnits) {
  EXPECT_EQ(parse_duration("90"), 90);
  EXPECT_EQ(parse_duration("90s"), 90);
  EXPECT_EQ(parse_duration("30m"), 1800);
  EXPECT_EQ(parse_duration("1.5H"), 5400);
  EXPECT_EQ(parse_duration("7d"), 604800);
  for (const char* text : {"", "m", "-1s", "0", "10ms", "1:30"}) {
    EXPECT_EQ(parse_duration(text), std::nullopt) << text;
  }
}

TEST(NumberProperties, WhatIsPrintedIsReadBack) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 20'000; ++trial) {
    const std::uint64_t count = random() >> random() % 64;
    std::string digits = std::string(random() % 3, '0') + std::to_string(count);
    if (digits.size() > 1) digits.insert(1 + random() % (digits.size() - 1), "_");
    ASSERT_EQ(parse_count(digits), count) << digits;
    ASSERT_EQ(parse_count(std::to_string(count) + "000e-3"), count);

    List list(1 + random() % 5);
    for (double& value : list) value = std::ldexp(random(), static_cast<int>(random() % 200) - 150);
    ASSERT_EQ(parse_number(fmt::format("{:.16E}", list[0])), list[0]);
    ASSERT_EQ(parse_list(fmt::format("{}", fmt::join(list, ", ")), false), list);
  }
}

std::string noise(std::mt19937& random, std::string_view alphabet, std::size_t longest) {
  std::string text(random() % longest, ' ');
  for (char& letter : text) letter = alphabet[random() % alphabet.size()];
  return text;
}

TEST(NumberProperties, NoiseIsRefusedOrReadConsistently) {
  std::mt19937 random(2);
  int accepted = 0;
  for (int trial = 0; trial < 200'000; ++trial) {
    const std::string text = noise(random, "0112359.eE^_-+,:; ", 7);
    if (const auto count = parse_count(text); count && *count != 0) {
      ASSERT_DOUBLE_EQ(parse_number(text).value_or(-1), static_cast<double>(*count)) << text;
      ++accepted;
    }
    for (const double value : parse_list(text, true).value_or(List{})) {
      ASSERT_TRUE(std::isfinite(value) && value >= 0 && value == std::floor(value)) << text;
    }
  }
  EXPECT_GT(accepted, 1000);
}

TEST(TableProperties, EveryDialectGivesTheSameDistribution) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 3000; ++trial) {
    List shares(1 + random() % 9);
    for (int k = 0; k < 64; ++k)
      shares[k == 0 ? shares.size() - 1 : random() % shares.size()] += 0x1p-6;
    const char separator = ",;\t "[random() % 4];
    const bool decimal_commas = separator != ',' && random() % 2 == 0;
    const std::string quote = random() % 2 == 0 ? "\"" : "";
    std::vector<std::string> rows;
    for (std::size_t d = 1; d <= shares.size(); ++d) {
      std::string share = fmt::format("{}", shares[d - 1]);
      if (decimal_commas) std::ranges::replace(share, '.', ',');
      rows.push_back(fmt::format("{0}{1}{0}{2}{0}{3}{0}{4}", quote, d, separator, share,
                                 std::string(1 + random() % 2, '\n')));
    }
    std::ranges::shuffle(rows, random);
    const std::string text =
        fmt::format("{}{}{}", random() % 2 == 0 ? "Start of run\n" : "",
                    random() % 2 == 0 ? fmt::format("D{}p\n", separator) : "", fmt::join(rows, ""));
    ASSERT_EQ(parse_distribution({"table", text}), shares) << text;
  }
}

TEST(TableProperties, NoiseIsRefusedOrIsADistribution) {
  std::mt19937 random(4);
  int accepted = 0;
  for (int trial = 0; trial < 50'000; ++trial) {
    const std::string text = noise(random, "1111205.,,;\n\n\"-dP #", 9);
    try {
      double sum = 0;
      for (const double share : parse_distribution({"table", text})) sum += std::abs(share);
      ASSERT_NEAR(sum, 1, 0.01) << text;
      ++accepted;
    } catch (const BadInput& error) {
      ASSERT_TRUE(std::string_view(error.what()).starts_with("table")) << text;
    }
  }
  EXPECT_GT(accepted, 10);
}

TEST(Numbers, EqualStepsHitZeroAndRoundValues) {
  EXPECT_EQ(input::parse_list("-0.3..0.3:0.1", false), (List{-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3}));
  EXPECT_FALSE(std::signbit(input::parse_list("0.3..-0.3:0.1", false)->at(3)));
  EXPECT_EQ(input::parse_list("1..0:-0.5,7", false), (List{1, 0.5, 0, 7}));
  EXPECT_EQ(input::parse_list("10..45:10", true), (List{10, 20, 30, 40}));
  EXPECT_EQ(input::parse_list("0..1:0,5;2", false), (List{0, 0.5, 1, 2}));
  for (const char* bad :
       {"0..1:0", "0..1:-0.5", "0..1:", "0..1:1e-9", "0..1:1:1", "..1:1", "-1e308..1e308:1"})
    EXPECT_FALSE(input::parse_list(bad, false)) << bad;
  EXPECT_FALSE(input::parse_list("1..5:0.5", true));
}

}  // namespace
}  // namespace eastsim::input
