#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "base/out_of_memory.hpp"
#include "base/text.hpp"
#include "cli/console.hpp"
#include "cli/parser.hpp"
#include "cpu/vector_targets.hpp"
#include "platform/background.hpp"
#include "run/schedule/cluster/cluster.hpp"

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
  // Ranks that work together all end in the same way, so only the first prints the message.
  const Launch launch = Launch::from_environment();
  LaunchedRanks ranks;
  const auto is_speaker = [&] { return launch.rank.index == 0 || !ranks.work_together(); };
  try {
    Cluster alone;
    std::function<Outcome()> command;
    (launch.by_mpirun() ? ranks.join_if_possible() : alone).together([&] {
      choose_vector_target();
      command = parse(words, &ranks);
    });
    const Outcome outcome = command();
    clear_progress();
    if (is_speaker()) std::fwrite(outcome.text.data(), 1, outcome.text.size(), stdout);
    // A reader or a terminal that has gone is no failure: the results are in the folder.
    if ((std::fflush(stdout) != 0 || std::ferror(stdout) != 0) && errno != EPIPE && errno != EIO) {
      return fail(kFailed, "cannot write to standard output", is_speaker());
    }
    return outcome.code;
  } catch (const BadInput& error) {
    return fail(kBadInput, error.what(), is_speaker());
  } catch (const OutOfMemory& error) {
    return fail(kFailed, error.what(), is_speaker());
  } catch (const std::bad_alloc&) {
    return fail(kFailed, "out of memory; the command needs more than this process may have",
                is_speaker());
  } catch (const std::exception& error) {
    return fail(kFailed, error.what(), is_speaker());
  }
}

}  // namespace
}  // namespace eastsim::cli

int main(int count, char** words) {
  // With this signal ignored, a limit on the size of files is a write error, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  const int code = eastsim::cli::run({words + 1, words + count});
  // A GPU may still be starting, for a run that the CPU has finished. All output has been flushed.
  if (eastsim::has_detached_tasks()) std::_Exit(code);
  return code;
}
