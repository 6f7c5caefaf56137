// Edge lists as people and programs save them.
#include <fmt/format.h>

#include "input/files/edge_list.hpp"
#include "model/graphs/graph.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

std::string edge_list_result(const std::string& text) {
  try {
    return input::parse_edge_list({"file", text});
  } catch (const BadInput& error) {
    return error.what();
  }
}

// NOLINTBEGIN(bugprone-suspicious-missing-comma): long files are split over several lines
TEST(EdgeLists, AreReadAsProgramsWriteThem) {
  for (const char* text :
       {"0 1\n0 2\n1 2\n2 3\n",
        "4,3\n1,2\n3,1\n2,3",
        "1\t2\n1\t\t3\n2\t3\t\n3\t4\n",
        "  0   1\n  0   2\n\n  1   2\n  2   3\n",
        "0;1\n1;0\n0;2\n2;0\n1;2\n2;1\n2;3\n3;2\n",
        "# Nodes: 4\n% a remark\n// another\n10 200 # the first\n10 3000\n200 3000\n3000 40000\n",
        "source,target\n0,1\n0,2\n1,2\n2,3\n",
        "My graph;;\n;;\nKnoten A;Knoten B;\n1,00;2,00;\n1,00;3,00;\n2,00;3,00;\n3,00;4,00;\n",
        ",0,1\n0,0,1\n1,0,2\n2,1,2\n3,2,3\n",
        "\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",1,3\n\"3\",2,3\n\"4\",3,4\n",
        "\"from\" \"to\"\n\"1\" 1 2\n\"2\" 1 3\n\"3\" 2 3\n\"4\" 3 4\n",
        "Source,Target,Type,Id,Label,Weight\n0,1,Undirected,0,,1\n0,2,Undirected,1,,1\n1,2,"
        "Undirected,2,,1.0\n2,3,Undirected,3,,1\n",
        "0.000000e+00 1.000000e+00\n0.000000e+00 2.000000e+00\n1.000000e+00 "
        "2.000000e+00\n2.000000e+00 3.000000e+00\n",
        "0 1 {}\n0 2 {}\n1 2 {'weight': 1.0}\n2 3 {'color': 'red', 'weight': np.float64(1.0)}\n",
        "source,target,Remarks\n0,1,\n0,2,checked\n1,2,\n2,3,new\n",
        "0 1 1\n0 2 1\n1 2 1.0\n2 3 1\n",
        "[(0, 1), (0, 2),\n (1, 2), (2, 3)]\n",
        "[(np.int64(0), np.int64(1)), (np.int64(0), np.int64(2)), (1, 2), (2, 3)]\n",
        "[[0 1]\n [0 2]\n [1 2]\n [2 3]]\n",
        "{{1, 2}, {1, 3}, {2, 3}, {3, 4}}",
        "0-1\n0-2\n1-2\n2-3\n",
        "0 -- 1;\n0 -> 2;\n1 <-> 2;\n2: 3\n",
        "| u | v |\n|---|---|\n| 0 | 1 |\n| 0 | 2 |\n| 1 | 2 |\n| 2 | 3 |\n",
        "4\n0 1\n0 2\n1 2\n2 3\n",
        "4 4\n1 2\n1 3\n2 3\n3 4\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n2 1\n3 1\n3 2\n4 3\n",
        "c d\na b\na c\nb c\n",
        "A B\nA a\nB a\na b\n",
        "n10 n11\nn8 n9\nn8 n10\nn9 n10\n",
        "node1 node2\nnode1 node3\nnode2 node3\nnode3 node4\n",
        "node1,node2\nCape Town,\"Lima, Peru\"\nCape Town,O'Hare\n\"Lima, "
        "Peru\",O'Hare\nO'Hare,Zürich\n",
        "Trade routes\nFrom,To\nash,elm\nash,oak\nelm,oak\noak,yew\n",
        "(0, 0) (0, 1) {}\n(0, 0) (1, 0) {}\n(0, 1) (1, 0) {}\n(1, 0) (1, 1) {}\n"})
    EXPECT_EQ(edge_list_result(text), "4 sites: 0-1 0-2 1-2 2-3") << text;
  EXPECT_EQ(edge_list_result("1 3\n2\n"), "3 sites: 0-2");
}
// NOLINTEND(bugprone-suspicious-missing-comma)

TEST(EdgeLists, AreRefusedWithTheLineAndTheCause) {
  const std::vector<std::pair<std::string, Words>> cases{
      {"0 1\n1 1\n", {"line 2", "loop from '1'"}},
      {"a a\na b\n", {"line 1", "loop"}},
      {"0 1 1\n1 2 0.5\n", {"line 2", "'0.5' would be the weight"}},
      {"0 1 {'weight': 3}\n1 2 {}\n", {"line 1", "'3' would be the weight"}},
      {"source,target,weight\na,b,1\nb,c,2\n", {"line 3", "'2' would be the weight"}},
      {"0,1\n1,2\n2,\n", {"line 3", "missing"}},
      {"source,target\n,2\n1,2\n2,3\n", {"line 2", "missing"}},
      {",b\na,b\nb,c\n", {"line 1", "missing"}},
      {"ash,elm\nAsh.,oak\n", {"line 2", "'Ash.' is nearly the same name as 'ash'"}},
      {"0,1\n,2\n2,3\n", {"line 2", "missing"}},
      {"a,b\nb,NaN\n", {"line 2", "missing"}},
      {"0 1\n1 2.5\n", {"line 2", "'2.5' is not a whole number"}},
      {"0 1\n1 -2\n", {"line 2", "'-2' is not a whole number"}},
      {"0,1\n1,2\nTotal,3\n", {"line 3", "'Total'"}},
      {"1O,2\n1,2\n", {"line 1", "'1O'"}},
      {"0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n", {"line 2", "not a matrix"}},
      {"7\n0 1\n1 2\n", {"line 1", "the file has 3"}},
      {"3 2\n1 2\n1 3\n", {"line 1", "could be an edge, or the numbers"}},
      {"1 1 {'weight': ", {"line 1", "loop"}},
      {"# nothing\n", {"no edges"}},
      {"source,target\n", {"no edges"}}};
  for (const auto& [text, parts] : cases)
    EXPECT_TRUE(mentions(edge_list_result(text), parts)) << text;
  std::string star = "hub,leaf\n";
  for (std::uint32_t leaf = 1; leaf <= core::kGreatestDegree; ++leaf)
    star += fmt::format("0,{0}\n{0},0\n", leaf);
  EXPECT_TRUE(edge_list_result(star).starts_with("8192 sites:"));
  EXPECT_TRUE(
      mentions(edge_list_result(star + "0,9000\n"), {"line 16384", "at most 8191 neighbours"}));
}

TEST(EdgeLists, HaveOneTextInSettings) {
  EXPECT_EQ(Graph("5 sites: 3-1 0-1 1-3").text(), "5 sites: 0-1 1-3");
  for (const char* text :
       {"", "3 sites:", "3 sites: 0-3", "3 sites: 1-1", "3 sites: 0-1 x", "4000000000 sites: 0-1"})
    EXPECT_THROW(Graph{text}, BadInput) << text;
}

}  // namespace
}  // namespace eastsim::test
