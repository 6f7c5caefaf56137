#include "tests/support/program.hpp"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <thread>

#include "base/text.hpp"

namespace eastsim::test {
namespace {

/// It leaves the file's position alone, which a running process shares.
std::string content_of(std::FILE* file) {
  return read_file("/proc/self/fd/" + std::to_string(fileno(file)));
}

testing::AssertionResult unexpected(const Finished& finished) {
  return testing::AssertionFailure()
         << "exit " << finished.code << "\nout: " << finished.out << "\nerr: " << finished.err;
}

std::map<std::string, std::string> tables_in(const fs::path& folder) {
  std::map<std::string, std::string> tables;
  for (const fs::path& path : files_in(folder, ".csv")) tables[path.filename()] = read_file(path);
  return tables;
}

/// The corrections are those that CHANGELOG.md lists.
bool is_kept(const std::string& column, const Cell& before, const Cell& after,
             const Words& corrected) {
  const auto text = [](const Cell& cell) { return Table{"", {}, {{cell}}}.csv(); };
  if (text(before) == text(after)) return true;
  const bool is_error = column.ends_with("_err");
  const std::string name = column.substr(0, column.size() - (is_error ? 4 : 0));
  if (name == "stretch" || std::ranges::count(corrected, name) != 0) return true;
  const Words unsupported{"tau", "xi4", "xi4_tau", "chi", "chi_scaled", "T_fictive"};
  if (text(after) == text(kNone)) return std::ranges::count(unsupported, name) != 0;
  return is_error && after > before;
}

}  // namespace

Words words_of(const std::string& line) {
  Words words;
  bool is_quoted = true;
  for (const std::string& part : split(line, '\'')) {
    is_quoted = !is_quoted;
    for (const std::string& word : is_quoted ? Words{part} : split(part, ' ')) {
      if (!word.empty()) words.push_back(word);
    }
  }
  return words;
}

Words command(const std::string& program, const std::string& line, const Words& more) {
  Words words = words_of(line);
  words.insert(words.begin(), program);
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

Process::Process(const Launch& launch) : out_(std::tmpfile()), err_(std::tmpfile()), id_(fork()) {
  if (id_ < 0) throw std::runtime_error("cannot start a process");
  if (id_ > 0) return;
  dup2(fileno(out_), STDOUT_FILENO);
  dup2(fileno(err_), STDERR_FILENO);
  for (const auto& [name, value] : launch.environment) setenv(name.c_str(), value.c_str(), 1);
  if (launch.in_child) launch.in_child();
  Words words = launch.words;
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  execvp(pointers[0], pointers.data());
  _exit(127);
}

Process::~Process() {
  if (id_ > 0) {
    signal(SIGKILL);
    waitpid(id_, nullptr, 0);
  }
  std::fclose(out_);
  std::fclose(err_);
}

void Process::signal(int number) const {
  if (id_ > 0) kill(id_, number);
}

std::string Process::errors_so_far() const { return content_of(err_); }

Finished Process::wait() {
  int status = 0;
  waitpid(id_, &status, 0);
  id_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), content_of(out_),
          content_of(err_)};
}

Finished run(const Launch& launch) { return Process(launch).wait(); }

Finished cli(const std::string& line, const Words& more) {
  return run({command(EASTSIM_PROGRAM, line, more)});
}

Finished under_mpirun(int ranks, const Words& rest) {
  Words words = command(EASTSIM_MPIRUN,
                        fmt::format("--allow-run-as-root --oversubscribe --host localhost:3 -n {} "
                                    "--mca odls_base_sigkill_timeout 0 "
                                    "--mca plm isolated --mca pml ob1 --mca btl self,tcp "
                                    "--mca btl_tcp_if_include lo --mca oob_tcp_if_include lo",
                                    ranks));
  words.insert(words.end(), rest.begin(), rest.end());
  return run({words});
}

Words command_names() {
  Words names;
  for (const std::string& line : split(cli("--help").out, '\n')) {
    if (!line.starts_with("  ") || line.starts_with("  eastsim")) continue;
    names.emplace_back(trimmed(line.substr(0, 21)));
  }
  return names;
}

testing::AssertionResult succeeded(const Finished& finished) {
  return finished.code == 0 ? testing::AssertionSuccess() : unexpected(finished);
}

testing::AssertionResult refused(const Finished& finished, const Words& parts) {
  if (finished.code != 2 || !finished.out.empty() || std::ranges::count(finished.err, '\n') != 1) {
    return unexpected(finished);
  }
  return mentions(finished.err, parts);
}

testing::AssertionResult mentions(const std::string& text, const Words& parts) {
  for (const std::string& part : parts) {
    if (text.find(part) != std::string::npos) continue;
    return testing::AssertionFailure() << "no '" << part << "' in: " << text;
  }
  return testing::AssertionSuccess() << text;
}

void wait_until(const std::function<bool()>& condition) {
  for (int tries = 0; tries < 12'000; ++tries) {
    if (condition()) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  FAIL() << "the awaited condition never came true";
}

Table parse_table(const std::string& csv) {
  const Words lines = split(trimmed(csv), '\n');
  Table table{"table", split(lines[0], ',')};
  for (std::size_t line = 1; line < lines.size(); ++line) {
    Words cells(1);
    bool quoted = false;
    for (const char letter : lines[line]) {
      if (letter == '"') {
        quoted = !quoted;
      } else if (letter == ',' && !quoted) {
        cells.emplace_back();
      } else {
        cells.back() += letter;
      }
    }
    std::vector<Cell>& row = table.rows.emplace_back();
    for (const std::string& cell : cells) {
      char* end = nullptr;
      const double value = std::strtod(cell.c_str(), &end);
      row.push_back(*end != '\0' ? Cell(cell) : Cell(cell.empty() ? kNone : value));
    }
  }
  return table;
}

std::vector<fs::path> files_in(const fs::path& folder, const std::string& extension) {
  std::vector<fs::path> found;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error); !error && entry != end(entry);
       entry.increment(error)) {
    if (entry->path().extension() == extension) found.push_back(entry->path());
  }
  std::ranges::sort(found);
  return found;
}

testing::AssertionResult same_tables(const fs::path& first, const fs::path& second) {
  const auto tables = tables_in(first);
  if (tables.empty()) return testing::AssertionFailure() << first << " has no tables";
  if (tables == tables_in(second)) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "the tables of " << first << " and " << second << " differ";
}

testing::AssertionResult keeps_tables(const fs::path& released, const fs::path& now,
                                      const Words& corrected) {
  const auto tables = tables_in(released);
  for (const auto& [name, text] : tables) {
    const Table before = parse_table(text);
    const Table after = parse_table(read_file(now / name));
    if (before.rows.size() != after.rows.size())
      return testing::AssertionFailure() << name << " has other rows";
    for (std::size_t column = 0; column < before.columns.size(); ++column) {
      bool same = after.columns.at(column) == before.columns[column];
      for (std::size_t row = 0; row < before.rows.size(); ++row)
        same = same && is_kept(before.columns[column], before.rows[row][column],
                               after.rows[row][column], corrected);
      if (!same)
        return testing::AssertionFailure() << name << " differs in " << before.columns[column];
    }
  }
  return testing::AssertionResult(!tables.empty());
}

void InScratchFolder::SetUp() {
  std::string name = (fs::temp_directory_path() / "eastsim-test-XXXXXX").string();
  ASSERT_NE(mkdtemp(name.data()), nullptr);
  before_ = fs::current_path();
  scratch_ = name;
  fs::current_path(scratch_);
}

void InScratchFolder::TearDown() {
  fs::current_path(before_);
  fs::remove_all(scratch_);
}

}  // namespace eastsim::test
