// Spins as one column of a table, and first rows that could pass for titles.
#include "input/files/start_files.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

std::string spins_or_fault(const std::string& text) {
  try {
    return input::parse_spins({"file", text});
  } catch (const BadInput& error) {
    return error.what();
  }
}

TEST(SpinTables, AreReadByTheNamesOfTheirColumns) {
  for (const char* text :
       {",site,spin\n0,1,1\n1,2,1\n2,3,0\n3,4,1\n",
        "spin,site\n1,1\n1,2\n0,3\n1,4\n",
        "Spin;Site\n0,0;3\n1,0;1\n1,0;2\n1,0;4\n",
        "site,spin,note\n1,1,first of all\n2,1,\n3,0,\"a, b\"\n4,1,c, d\n",
        "note\tspin\nfirst\t1\n\t1\n\t0\nlast\t1\n",
        "spin,note\n1\n1,kept\n0\n1,\n",
        "My start,,\n,,\nsite,state,flipped\n0,TRUE,0\n1,TRUE,0\n2,FALSE,1\n3,TRUE,0\n",
        "cell,occupied,remark\n2,0,\n0,1,a\n1,1,\n3,1,\n",
        ",spin\n2,0\n0,1\n1,1\n3,1\n",
        "   site  spin\n0     1     1\n1     2     1\n2     3     0\n3     4     1\n",
        "x,y,spin\n0,0,1\n0,1,0\n1,0,1\n1,1,1\n",
        "V1,V2\n1,1\n0,1\n",
        "spin,note\n1,see:\tthis; and that\n1,\n0,\n1,\n",
        "My start\n\"\"\nspin\n1\n1\n0\n1\n",
        "site,0\n1,1\n2,1\n3,0\n4,1\n",
        "spins: 1 1\n0 1\n",
        "start = [1, 1, 0, 1]",
        "Run 1\n1\n1\n0\n1\n",
        "seed: 1\n1\n1\n0\n1\n",
        "sites = 100\n1101\n"})
    EXPECT_EQ(spins_or_fault(text), "1101") << text;
}

TEST(SpinTables, NoRowIsLostOrDoubledInSilence) {
  for (const auto& [text, parts] : std::vector<std::pair<std::string, Words>>{
           {"site,spin\n,1\n2,0\n3,1\n", {"line 2", "empty cell"}},
           {"site,spin\n1,1\n2,\n3,1\n", {"line 3", "empty cell"}},
           {"site,spin\n1,1\n2,0\n4,1\n", {"line 4", "every site"}},
           {"t,site,spin\n0,0,1\n0,1,0\n5,0,1\n5,1,1\n", {"line 4", "one configuration"}},
           {"x,y,spin\n0,0,1\n1,0,0\n2,0,1\n3,0,1\n", {"line 4", "every site"}},
           {"before,after\n1,1\n0,1\n1,1\n", {"'before'", "'after'"}},
           {"site,first,second\n1,1,1\n2,0,1\n3,1,1\n", {"'first'", "'second'"}},
           {"note,spin\na,1\nb, c,0\n", {"line 3", "3 cells"}},
           {"spin,note\n1,\"two\nlines\"\n0,\n", {"line 3", "several lines"}},
           {"spins 1 0 0 1\n1 0 1 0\n", {"line 1", "title"}},
           {"initial: 1001\n1010\n", {"line 1", "title"}},
           {"configuration 10011\n0110\n", {"line 1", "title"}},
           {"spins: 1\n0\n1\n", {"line 1", "title"}},
           {"1,seed\n0,\n1,\n", {"line 1", "title"}},
           {"1,seed\n0\n1\n", {"line 1", "title"}},
           {"start,1\n,0\n,1\n", {"line 1", "title"}}})
    EXPECT_TRUE(mentions(spins_or_fault(text), parts)) << text;
}

TEST(SpinTables, NorIsASmallFirstRowOfADistribution) {
  for (const char* text : {"P: 1 0.005\n2 0.495\n3 0.5\n", "l,0.005\n2,0.495\n3,0.5\n"})
    EXPECT_THROW(input::parse_distribution({"file", text}), BadInput) << text;
  EXPECT_EQ(input::parse_distribution({"file", "eps 0.005\n1 0.5\n2 0.5\n"}),
            (std::vector{0.5, 0.5}));
}

}  // namespace
}  // namespace eastsim::test
