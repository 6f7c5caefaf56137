// The structure that docs/architecture.md promises. Its table of folders gives the order of layers.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <regex>
#include <set>

#include "base/files.hpp"
#include "base/text.hpp"
#include "engines/registry.hpp"

namespace eastsim::test {
namespace {

const fs::path kProject = EASTSIM_SOURCE;

/// The text of every source and header outside the tests, by its path in the project.
const std::map<std::string, std::string>& product_sources() {
  static const auto all = [] {
    std::map<std::string, std::string> texts;
    const std::set<fs::path> extensions{".hpp", ".cpp", ".cu", ".cuh"};
    for (const char* top : {"include", "host", "cuda", "bench", "python"}) {
      for (const fs::directory_entry& file : fs::recursive_directory_iterator(kProject / top)) {
        if (extensions.contains(file.path().extension()))
          texts[file.path().lexically_relative(kProject)] = read_file(file);
      }
    }
    return texts;
  }();
  return all;
}

/// The folders in the first column of the table, lowest layer first.
std::vector<std::string> documented_layers() {
  const std::string page = read_file(kProject / "docs/architecture.md");
  const std::size_t start = page.find("\n## Folders");
  std::vector<std::string> layers;
  for (const std::string& line :
       split(page.substr(start, page.find("\n## ", start + 1) - start), '\n')) {
    if (line.starts_with("| `")) layers.push_back(split(line, '`').at(1));
  }
  return layers;
}

struct Layer {
  std::size_t rank = 0;
  std::string name = {};  ///< What NAME stands for in the row, if the row has it.
};

/// The row that matches the most of a file's path. A folder that has no row belongs to its parent.
Layer layer_of(const std::string& file, const std::vector<std::string>& layers) {
  const std::vector<std::string> path = split(fs::path(file).parent_path().string(), '/');
  Layer best;
  std::size_t best_score = 0;
  for (std::size_t rank = 0; rank < layers.size(); ++rank) {
    const std::vector<std::string> row = split(layers[rank], '/');
    const auto matches = [](const std::string& a, const std::string& b) {
      return a == b || a == "NAME";
    };
    if (row.size() > path.size() || !std::equal(row.begin(), row.end(), path.begin(), matches))
      continue;
    const bool has_name = row.back() == "NAME";
    if (const std::size_t score = 2 * row.size() - (has_name ? 1 : 0); score > best_score) {
      best = {rank, has_name ? path[row.size() - 1] : ""};
      best_score = score;
    }
  }
  EXPECT_NE(best_score, 0U) << file << " is in no layer";
  return best;
}

/// The project's own headers that a source includes, by their paths in the project.
std::vector<std::string> headers_of(const std::string& text) {
  std::vector<std::string> headers;
  for (const std::string& line : split(text, '\n')) {
    if (!line.starts_with("#include \"")) continue;
    const std::string name = split(line, '"').at(1);
    const std::vector<std::string> candidates{"host/" + name, "include/" + name, name};
    const auto found = std::ranges::find_if(
        candidates, [](const std::string& path) { return product_sources().contains(path); });
    headers.push_back(found != candidates.end() ? *found : name);
  }
  return headers;
}

bool is_engine(const std::string& name) {
  return std::ranges::count(engines(), name, &eastsim::Engine::name) != 0;
}

/// Why one file may not include another, or nothing if it may.
std::string fault_in_include(const std::string& file, const std::string& header) {
  static const std::vector<std::string> layers = documented_layers();
  const Layer from = layer_of(file, layers);
  const Layer to = layer_of(header, layers);
  if (to.rank > from.rank) return "a higher layer";
  if (is_engine(to.name) && to.name != from.name) return "the inside of an engine";
  if (to.rank == from.rank && to.name != from.name) return "a sibling folder";
  return {};
}

TEST(Layers, EveryIncludePointsDownwardsAndStaysOutOfTheEngines) {
  std::size_t includes = 0;
  for (const auto& [file, text] : product_sources()) {
    for (const std::string& header : headers_of(text)) {
      EXPECT_EQ(fault_in_include(file, header), "") << file << " includes " << header;
      ++includes;
    }
  }
  EXPECT_GT(includes, product_sources().size());
}

TEST(Layers, TheCheckFindsEachKindOfFault) {
  EXPECT_EQ(fault_in_include("host/model/a.cpp", "host/run/b.hpp"), "a higher layer");
  EXPECT_EQ(fault_in_include("host/run/schedule/a.cpp", "host/run/b.hpp"), "a higher layer");
  EXPECT_EQ(fault_in_include("host/run/a.cpp", "host/engines/replay/library/b.hpp"),
            "the inside of an engine");
  EXPECT_EQ(fault_in_include("cuda/lanes/a.cu", "include/eastsim/core/engines/tree/b.hpp"),
            "the inside of an engine");
  EXPECT_EQ(fault_in_include("host/experiments/quench/a.cpp", "host/experiments/passage/b.hpp"),
            "a sibling folder");
  EXPECT_EQ(fault_in_include("cuda/tree/a.cu", "include/eastsim/core/engines/tree/b.hpp"), "");
}

TEST(Layers, EveryRowOfTheTableHasFilesAndNoFolderHasTooMany) {
  constexpr int kMostFiles = 24;
  const std::vector<std::string> layers = documented_layers();
  std::set<std::size_t> used;
  std::map<fs::path, int> files;
  for (const auto& entry : product_sources()) {
    used.insert(layer_of(entry.first, layers).rank);
    ++files[fs::path(entry.first).parent_path()];
  }
  EXPECT_EQ(used.size(), layers.size());
  for (const auto& [folder, count] : files) EXPECT_LE(count, kMostFiles) << folder;
}

TEST(Layers, OnlyTheModelReadsTheMembersOfARuleOrALattice) {
  const std::regex member(R"((\.|->)(right_weight|softness|any|threshold|side|dimension)\b(?!\())");
  std::size_t in_model = 0;
  for (const auto& [file, text] : product_sources()) {
    // The baselines have a lattice of their own, on purpose.
    if (file.starts_with("bench/")) continue;
    const bool reads = std::regex_search(text, member);
    const bool is_model = file.find("/model/") != std::string::npos;
    EXPECT_TRUE(is_model || !reads) << file;
    in_model += is_model && reads ? 1 : 0;
  }
  EXPECT_GT(in_model, 0U);
}

}  // namespace
}  // namespace eastsim::test
