// The quick tier of tests, which tests/quick.txt lists.
#include <gtest/gtest.h>

#include <set>

#include "base/files.hpp"
#include "base/text.hpp"

namespace eastsim::test {
namespace {

TEST(QuickTier, HasASuiteOfEveryFolder) {
  std::set<std::string> quick;
  for (const std::string& line : split(read_file(EASTSIM_SOURCE "/tests/quick.txt"), '\n')) {
    if (line.starts_with('#')) continue;
    for (const std::string& suite : split(line, ' ')) quick.insert(suite);
  }
  std::set<std::string> all_folders;
  std::set<std::string> quick_folders;
  const testing::UnitTest& program = *testing::UnitTest::GetInstance();
  for (int i = 0; i < program.total_test_suite_count(); ++i) {
    const testing::TestSuite& suite = *program.GetTestSuite(i);
    const std::string folder = fs::path(suite.GetTestInfo(0)->file()).parent_path();
    all_folders.insert(folder);
    if (quick.contains(suite.name())) quick_folders.insert(folder);
  }
  EXPECT_GT(all_folders.size(), 1U);
  EXPECT_EQ(quick_folders, all_folders);
}

}  // namespace
}  // namespace eastsim::test
