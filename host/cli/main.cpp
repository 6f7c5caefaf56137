#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "base/text.hpp"
#include "cli/console.hpp"
#include "cli/parser.hpp"
#include "cpu/cpu.hpp"
#include "ensemble/cluster.hpp"

namespace eastsim::cli {
namespace {

void choose_vector_target() {
  const char* wanted = std::getenv("EASTSIM_VECTOR");
  if (wanted == nullptr || *wanted == '\0') return;
  try {
    cpu::use_vector_target(wanted);
  } catch (const std::invalid_argument&) {
    throw BadInput(
        "EASTSIM_VECTOR takes one of the instruction sets that 'eastsim devices' lists; got " +
        in_quotes(wanted));
  }
}

int fail(int code, const std::string& message, bool speaks) {
  if (speaks) say("eastsim: " + message);
  return code;
}

int run(const std::vector<std::string>& words) {
  // Under mpirun every rank comes to the same end, and the first speaks for all.
  const bool speaks = Cluster::in_world().index == 0;
  try {
    std::function<Outcome()> command;
    Cluster::instance().together([&] {
      choose_vector_target();
      command = parse(words);
    });
    const Outcome outcome = command();
    clear_progress();
    if (speaks) std::fwrite(outcome.text.data(), 1, outcome.text.size(), stdout);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      return fail(kFailed, "cannot write to standard output", speaks);
    }
    return outcome.code;
  } catch (const BadInput& error) {
    return fail(kBadInput, error.what(), speaks);
  } catch (const std::bad_alloc&) {
    return fail(kFailed, "out of memory; take fewer --threads, and the run continues", speaks);
  } catch (const std::exception& error) {
    return fail(kFailed, error.what(), speaks);
  }
}

}  // namespace
}  // namespace eastsim::cli

int main(int count, char** words) {
  // A file-size limit is then a write error, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  return eastsim::cli::run({words + 1, words + count});
}
