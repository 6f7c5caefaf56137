// Config files, starting spins and starting distributions, as people save them.
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char letter : ascii)
    bytes += big_endian ? std::string{0, letter} : std::string{letter, 0};
  return bytes;
}

Words encodings_of(const std::string& text) {
  const std::string windows = replaced(text, "\n", "\r\n");
  return {"\xEF\xBB\xBF" + text,
          "\xFF\xFE" + utf16(windows, false),
          "\xFE\xFF" + utf16(text, true),
          utf16(text, false),
          "# temp\xE9rature\r\n" + windows,
          replaced(text, "\n", "\r"),
          "\n\n" + replaced(text, "\n", " \n\n"),
          text.substr(0, text.size() - 1)};
}

class Files : public InScratchFolder {
 protected:
  static Finished with(const std::string& line, const std::string& content) {
    fs::remove_all("run");
    write_file("input", content);
    return cli(line + " input");
  }

  static void expect_alike(const std::string& line, const std::string& clean, Words others) {
    const Finished expected = with(line, clean);
    ASSERT_TRUE(succeeded(expected));
    for (const std::string& encoded : encodings_of(clean)) others.push_back(encoded);
    for (const std::string& content : others) {
      const Finished finished = with(line, content);
      EXPECT_EQ(finished.out, expected.out) << content << finished.err;
    }
  }
};

const std::string kConfig = "equilibrium --backend cpu --no-plot --out run --config";
const std::string kSpins = "quench --eps 0.2 --t-max 5 --backend cpu --no-plot --out run --initial";
const std::string kDistribution = "theory coarsening --stages 2 --max-length 12 --initial";

TEST_F(Files, ConfigsReadAlike) {
  expect_alike(kConfig, "eps = [0.3, 0.2]\nsites = 64\nt-max = 1000\n",
               {"EPS = \"0.3,0.2\"\nSites = \"2^6\"\nT_MAX = 1e3\n",
                "# A sweep\neps = '0,3;0,2'\nsites = 6.4e1\nt_max = 1_000\nno-fold = false\n"});
}

TEST_F(Files, AConfigIsItsFlagsAndFlagsWin) {
  write_file("sweep.toml", "temperature = 1\nsites = 64\nreplicas = 3\nseed = 9\nno_fold = true\n");
  ASSERT_TRUE(succeeded(cli("equilibrium --config sweep.toml --eps 0.4 --replicas 5 --out a")));
  ASSERT_TRUE(
      succeeded(cli("equilibrium --eps 0.4 --sites 64 --replicas 5 --seed 9 --no-fold --out b")));
  EXPECT_TRUE(same_tables("a", "b"));
}

TEST_F(Files, ABadConfigNamesItsLine) {
  EXPECT_TRUE(refused(with(kConfig, "eps = 0.3\nreplcas = 4\n"), {"line 2", "'replicas'"}));
  EXPECT_TRUE(refused(with(kConfig, "\neps = 0,3\n"), {"line 2", "decimal points"}));
  EXPECT_TRUE(refused(with(kConfig, "eps = 0.3\nsites = -4\n"), {"line 2", "--sites"}));
  EXPECT_TRUE(refused(with(kConfig, "t-max = 3\nt_max = 4\n"), {"line 2", "twice"}));
  EXPECT_TRUE(refused(cli(kConfig + " absent.toml"), {"--config", "absent.toml"}));
}

TEST_F(Files, SpinsReadAlike) {
  expect_alike(
      kSpins, "1001\n0110\n",
      {"10010110", "Spins of run 1\n1,0,0,1\n0,1,1,0\n", "1;0;0;1;0;1;1;0",
       "spin\n1\n0\n0\n1\n0\n1\n1\n0\n", "[1 0 0 1 0 1 1 0]", ",1E+00,0,0,1,\n,0,1,1,0, #NOTE\n",
       "[1, 0, 0, 1,\n\t0, 1, 1, 0]", "1,0;0,0;0,0;1,0\n0.000e+00 1.000e+00 1.0 0.0\n"});
}

TEST_F(Files, AConfigIsLimitedBeforeItIsParsed) {
  std::string key = "a";
  for (int part = 0; part < 50'000; ++part) key += ".a";
  for (const std::string& text : {key + " = 1\n", "[" + key + "]\n", "x = {" + key + " = 1}\n"}) {
    EXPECT_TRUE(refused(with(kConfig, text), {"--config", "line 1"}));
  }
  EXPECT_TRUE(refused(with(kConfig, "eps = " + std::string(50'000, '[')), {"--config"}));
  EXPECT_TRUE(refused(with(kConfig, std::string(5 << 20, '#')), {"4 MB"}));
}

TEST_F(Files, EveryRunSaysHowManySpinsItRead) {
  EXPECT_TRUE(mentions(with(kSpins, "0\n1\n0\n1\n1\n").err, {"5 spins, of which 3 are up"}));
  EXPECT_TRUE(mentions(cli(kSpins + " input --quiet").out, {"5 spins, of which 3 are up"}));
}

TEST_F(Files, SpinsAreTheStartOfEveryReplica) {
  write_file("spins.txt", "1101000\n");
  ASSERT_TRUE(succeeded(cli("quench --eps 0 --times 0,1e3 --initial spins.txt --out run")));
  const Table domains = parse_table(read_file("run/domains.csv"));
  EXPECT_NEAR(domains.where("t", 0.0).where("d", 4.0).number(0, "P"), 1.0 / 3, 1e-11);
  EXPECT_EQ(domains.where("t", 1e3).where("d", 3.0).number(0, "P"), 0.5);
}

TEST_F(Files, BadSpinsAreRefused) {
  EXPECT_TRUE(refused(with(kSpins, "1001\n0120\n"), {"line 2", "0120"}));
  EXPECT_TRUE(refused(with(kSpins, "1,0,1\n0,,1\n"), {"line 2", "empty"}));
  EXPECT_TRUE(refused(with(kSpins, ";0;1\n0;1;1\n"), {"line 2", "empty"}));
  EXPECT_TRUE(refused(with(kSpins, "#DIV/0!,0,1\n0,1,1\n"), {"line 1", "#DIV/0!"}));
  EXPECT_TRUE(refused(with(kSpins, "1\n0\n#N/A\n1\n"), {"line 3", "#N/A"}));
  EXPECT_TRUE(refused(with(kSpins, "0000\n"), {"--initial", "no up-spin"}));
  EXPECT_TRUE(refused(with(kSpins, ""), {"--initial", "no spins"}));
  EXPECT_FALSE(fs::exists("run"));
}

TEST_F(Files, DistributionsReadAlike) {
  expect_alike(kDistribution, "d,P\n1,0.5\n2,0.25\n4,0.25\n",
               {"My start\nD;p\n1;0,5\n2;0,25\n4;0,25\n", "1 0.5\n2 0.25\n4 0.25\n",
                "P\td\n50%\t1\n25%\t2\n25%\t4\n", "n,d,P\n0,1,0.5\n0,2,0.25\n0,4,2.5E-01\n,,\n"});
}

TEST_F(Files, ABadDistributionNamesItsLine) {
  EXPECT_TRUE(refused(with(kDistribution, "d,P\n1,0.5\n2,-0.1\n"), {"line 3", "negative"}));
  EXPECT_TRUE(refused(with(kDistribution, "1,0.5\n2,0.1\n"), {"line 2", "sums to 0.6"}));
  EXPECT_TRUE(refused(with(kDistribution, "d,P\n1,0,5\n2,0,5\n"), {"line 2", "decimal commas"}));
  EXPECT_TRUE(refused(with(kDistribution, "1,0.5\n1,0.5\n"), {"line 2", "line 1"}));
  EXPECT_TRUE(refused(with(kDistribution, "1,0.995\n#REF!,0.005\n"), {"line 2", "#REF!"}));
}

}  // namespace
}  // namespace eastsim::test
