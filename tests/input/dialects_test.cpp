// Spins and distributions as other programs write them, and noise for every reader.
#include <fmt/format.h>

#include <fstream>
#include <random>

#include "input/config.hpp"
#include "input/files/start_files.hpp"
#include "store/manifest.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

template <class Parse>
std::string complaint(Parse parse, const std::string& text) {
  try {
    parse(input::TextFile{"file", text});
  } catch (const BadInput& error) {
    return error.what();
  }
  return "it was accepted";
}

TEST(SpinProperties, AreReadAsProgramsWriteThem) {
  for (const char* text : {"s\n1,0\n1,0\n0,0\n1,0\n",
                           "1,00\n1,00\n0,00\n1,00\n",
                           "\"1,0\"\n\"1,0\"\n\"0,0\"\n\"1,0\"\n",
                           "True\nTRUE\nfalse\nTrue\n",
                           "[ True  True False  True]",
                           "4\n1 1 0 1\n",
                           "4 1 1 0 1",
                           "4\n1101\n",
                           ",0\n0,1\n1,1\n2,0\n3,1\n",
                           ",spin\n0,True\n1,True\n2,False\n3,True\n",
                           "site;s\n1;1\n2;1\n3;0\n4;1\n",
                           "\"\",\"x\"\n\"1\",1\n\"2\",1\n\"3\",0\n\"4\",1\n",
                           "0,1,2,3\n1,1,0,1\n",
                           ",0,1,2,3\n0,1,1,0,1\n",
                           ",0,1\n0,1,1\n1,0,1\n",
                           "0    1\n1    1\n2    0\n3    1\nName: s, dtype: int64\n",
                           "{1, 1, 0, 1}",
                           "{{1., 1.}, {0., 1.}}",
                           "array([1, 1, 0, 1], dtype=uint8)",
                           "[np.int64(1), np.int64(1), np.int64(0), np.True_]"}) {
    EXPECT_EQ(complaint(input::parse_spins, text), "it was accepted") << text;
    EXPECT_EQ(input::parse_spins({"file", text}), "1101") << text;
  }
  EXPECT_EQ(input::parse_spins({"file", "10\n1 1 0 1 0 0 0 0 0 1"}), "1101000001");
}

TEST(SpinProperties, DoubtIsNamed) {
  for (const auto& [text, parts] : std::vector<std::pair<std::string, Words>>{
           {"1,0\n0,0\n1,0\n", {"3 spins with decimal commas", "6 spins"}},
           {"10\n1101000001\n", {"line 1", "2 spins", "number of the rest"}},
           {"5\n1 0 1\n", {"line 1", "which is 3"}},
           {"NaN\n0\n1\n", {"line 1", "NaN"}},
           {"spin\nabout 1\n0\n1\n", {"line 2", "about"}},
           {"spin\n１\n0\n1\n", {"line 2", "１"}},
           {"spin\nNA\n0\n1\n", {"line 2", "NA"}},
           {"spin\n\"\"\n0\n1\n", {"line 2", "missing"}},
           {",0\n0,\n1,1\n2,0\n", {"line 2"}},
           {",0\n0,1\n1,\n2,0\n", {"line 3"}},
           {"[1 0 1 ... 0 0 1]", {"left out"}}}) {
    EXPECT_TRUE(mentions(complaint(input::parse_spins, text), parts)) << text;
  }
}

TEST(SpinProperties, RandomSpinsSurviveEveryDialect) {
  std::mt19937 random(5);
  const std::vector<std::array<const char*, 2>> spellings{
      {"0", "1"}, {"False", "True"}, {"0.0", "1.0"}, {"0.000e+00", "1.000e+00"}};
  for (int trial = 0; trial < 3000; ++trial) {
    const auto& spelling = spellings[random() % spellings.size()];
    const bool indexed = random() % 2 == 0;
    const char separator = ",;\t "[random() % 4];
    std::string spins;
    std::string text = random() % 2 == 0 ? "state\n" : "";
    for (std::size_t site = 0, sites = 3 + random() % 20; site < sites; ++site) {
      spins += "01"[random() % 2];
      text += (indexed ? fmt::format("{}{}", site, separator) : "") + spelling[spins.back() - '0'] +
              '\n';
    }
    ASSERT_EQ(input::parse_spins({"file", text}), spins) << text;
  }
}

TEST(TableProperties, AreReadAsProgramsWriteThem) {
  for (const char* text :
       {",0\n1,0.75\n3,0.25\n", ",d,P\n0,1,0.75\n1,3,0.25\n", ",0,1\n0,1,0.75\n1,3,0.25\n",
        "0,1,0.75\n1,3,0.25\n", "0,1\n1,0.75\n3,0.25\n", "[(1, 0.75), (3, 0.25)]",
        "{1: 0.75, 3: 0.25}", "[[1.   0.75]\n [3.   0.25]]\n", "{{1, 3/4}, {3, 2.5*^-1}}",
        "<|1 -> 0.75, 3 -> 0.25|>", "array([[1.  , 0.75],\n       [3.  , 0.25]])",
        "[(1, np.float64(0.75)), (3, np.float64(0.25))]",
        "1    0.75\n3    0.25\ndtype: float64\n"}) {
    EXPECT_EQ(complaint(input::parse_distribution, text), "it was accepted") << text;
    EXPECT_EQ(input::parse_distribution({"file", text}), (std::vector{0.75, 0.0, 0.25})) << text;
  }
  EXPECT_TRUE(mentions(complaint(input::parse_distribution, "1 0.5 0.01\n2 0.5 0.01\n"),
                       {"third column", "0.01"}));
  EXPECT_FALSE(
      mentions(complaint(input::parse_distribution, "1 0.5 0.01\n2 0.5 0.01\n"), {"decimal"}));
  EXPECT_TRUE(mentions(complaint(input::parse_distribution, "NaN,0.005\n2,0.995\n"), {"line 1"}));
}

using ReaderProperties = InScratchFolder;

// Each reader has to end in a result or in BadInput. EASTSIM_FUZZ_TRIALS asks for a longer search.
TEST_F(ReaderProperties, MutationsAreReadOrRefused) {
  const Plan plan = plan_of("quench --eps 0.2,0.1 --sites 64 --waiting-times 1 --engine zones");
  const Parameters& flags = experiment_named("quench").parameters;
  const std::vector<std::pair<std::string, std::function<void(const std::string&)>>> readers{
      {",s\n0,1.0\n1,True\n2,\"0,0\"\n3 array([np.True_], dtype=b)\n",
       [](const std::string& text) {
         ASSERT_EQ(input::parse_spins({"file", text}).find_first_not_of("01"), std::string::npos)
             << text;
       }},
      {",d,P\n[(0, 1, 3/4)]\n1;2;25%\n{3 -> 0*^1}",
       [](const std::string& text) {
         input::parse_distribution({"file", text});
       }},
      {"eps = [0.3, '2^-3']\nsites = \"64\" # a\n",
       [&](const std::string& text) {
         input::parse_config({"file", text}, flags);
       }},
      {std::string("\xFF\xFE"
                   "1\0\r\0\n\0\xA0\0",
                   10),
       [](const std::string& text) {
         std::ofstream("input") << text;
         ASSERT_EQ(input::read_text_file("initial", "input").text.find('\r'), std::string::npos);
       }},
      {store::manifest_text(plan, flags),
       [](const std::string& text) { points_of(completed(store::parse_manifest(text)), 1); }}};
  const char* wanted = std::getenv("EASTSIM_FUZZ_TRIALS");
  std::mt19937 random(6);
  for (const auto& [seed, read] : readers) {
    int accepted = 0;
    for (int trial = 0; trial < (wanted != nullptr ? std::stoi(wanted) : 3000); ++trial) {
      std::string text = seed;
      for (auto edits = 1 + random() % 3; edits != 0 && !text.empty(); --edits) {
        const std::size_t at = random() % text.size();
        const std::string pieces[]{"", seed.substr(random() % seed.size(), random() % 12),
                                   std::string(1, static_cast<char>(random())),
                                   std::string(1, "0123456789-e.,"[random() % 14])};
        text.replace(at, random() % 8 == 0 ? random() % 60 : random() % 3, pieces[random() % 4]);
      }
      try {
        read(text);
        ++accepted;
      } catch (const BadInput&) {
        continue;
      }
    }
    EXPECT_GT(accepted, 0) << seed;
  }
}

}  // namespace
}  // namespace eastsim::test
