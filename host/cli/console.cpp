#include "cli/console.hpp"

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <ctime>

#include "figures/terminal.hpp"

namespace eastsim::cli {
namespace {

std::atomic<bool> stop_requested;
std::atomic<std::time_t> first_interrupt;
bool bar_shown = false;
double last_line_seconds = 0;

void write_error_stream(const std::string& text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void request_stop(int signal) {
  stop_requested = true;
  if (signal != SIGINT) return;
  // A wrapper such as timeout sends one interrupt twice, so the second counts only after a pause.
  std::time_t first = 0;
  if (first_interrupt.compare_exchange_strong(first, std::time(nullptr))) return;
  if (std::time(nullptr) > first + 1) _exit(128 + SIGINT);
}

}  // namespace

void say(const std::string& line) {
  clear_progress();
  write_error_stream(line + '\n');
}

void show_progress(const RunProgress& progress) {
  if (isatty(STDERR_FILENO) != 0) {
    write_error_stream('\r' + progress_line(progress, true) + "\x1b[K");
    bar_shown = true;
    return;
  }
  if (progress.seconds < last_line_seconds) last_line_seconds = 0;
  // Lines are printed ever more rarely, so that the log of a week stays short.
  if (progress.seconds < 5 + 1.25 * last_line_seconds) return;
  last_line_seconds = progress.seconds;
  say(progress_line(progress, false));
}

void clear_progress() {
  if (bar_shown) write_error_stream("\r\x1b[K");
  bar_shown = false;
}

const std::atomic<bool>& stop_on_signals() {
  struct sigaction action {};
  action.sa_handler = request_stop;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2}) {
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);
  }
  std::signal(SIGPIPE, SIG_IGN);
  return stop_requested;
}

}  // namespace eastsim::cli
