// Running programs as a user does, in a scratch folder.
#pragma once

#include <gtest/gtest.h>
#include <sys/types.h>

#include <cstdio>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "base/files.hpp"
#include "eastsim/table.hpp"

namespace eastsim::test {

using Words = std::vector<std::string>;

/// Splits a line at its spaces, except for those between single quotes.
Words words_of(const std::string& line);
/// The program, then the words of `line`, then `more`, whose words may hold spaces.
Words command(const std::string& program, const std::string& line, const Words& more = {});

struct Finished {
  int code;  ///< 128 + the signal, if one ended it
  std::string out, err;
};

struct Launch {
  Words words;
  std::map<std::string, std::string> environment = {};
  std::function<void()> in_child = {};  ///< runs just before the program does
};

/// It is killed if it is still running when this is destroyed.
class Process {
 public:
  explicit Process(const Launch& launch);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void signal(int number) const;
  [[nodiscard]] std::string errors_so_far() const;
  Finished wait();

 private:
  std::FILE* out_;
  std::FILE* err_;
  pid_t id_;
};

Finished run(const Launch& launch);
/// The program under test.
Finished cli(const std::string& line, const Words& more = {});

/// On this machine, with three slots.
Finished under_mpirun(int ranks, const Words& rest);

/// The commands that its help lists.
Words command_names();

testing::AssertionResult succeeded(const Finished& finished);
/// Exit 2, nothing on standard output, and one line on standard error that has all the `parts`.
testing::AssertionResult refused(const Finished& finished, const Words& parts);
testing::AssertionResult mentions(const std::string& text, const Words& parts);

/// Fails the test if the condition does not come true within a minute.
void wait_until(const std::function<bool()>& condition);

Table parse_table(const std::string& csv);
/// Sorted, at any depth.
std::vector<fs::path> files_in(const fs::path& folder, const std::string& extension);
/// Both folders have tables, and the same ones byte for byte.
testing::AssertionResult same_tables(const fs::path& first, const fs::path& second);

/// The tables of a released version are in `now`, cell for cell, but for the corrections since,
/// which widen errors and leave out what the data do not support. It may have more columns.
/// The `corrected` columns and their errors may have any values.
testing::AssertionResult keeps_tables(const fs::path& released, const fs::path& now,
                                      const Words& corrected = {});

/// Makes a new, empty folder the current one for the length of a test.
class InScratchFolder : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

 private:
  fs::path before_;
  fs::path scratch_;
};

}  // namespace eastsim::test
