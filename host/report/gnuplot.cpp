// gnuplot starts with no shell, in the folder, and is given only file names of our own. So the
// folder's name, whatever it is, reaches nothing that could evaluate it.
#include "report/gnuplot.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>

#include "base/files.hpp"
#include "report/script.hpp"

namespace eastsim::plot {
namespace {

std::string signed_script(const std::string& commands) {
  return fmt::format(
      "# Run gnuplot on this file, in its folder. Once you edit it, eastsim leaves it be. "
      "({:08x})\n{}",
      checksum(commands), commands);
}

bool is_edited(const fs::path& path) {
  if (!fs::exists(path)) return false;
  const std::string text = read_file(path);
  return text != signed_script(text.substr(text.find('\n') + 1));
}

/// The process, or -1 if gnuplot cannot be started.
pid_t start_gnuplot(const fs::path& folder, std::string script) {
  std::string program = "gnuplot";
  std::string no_startup_files = "--default-settings";
  const std::array<char*, 4> arguments{program.data(), no_startup_files.data(), script.data(),
                                       nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
  }
  pid_t process = -1;
  const int error =
      posix_spawnp(&process, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  return error == 0 ? process : -1;
}

bool succeeded(pid_t process) {
  int status = 0;
  while (waitpid(process, &status, 0) < 0) {
    if (errno != EINTR) return false;
  }
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

}  // namespace

std::vector<std::string> draw(const std::vector<Figure>& figures, const fs::path& folder) {
  std::vector<std::string> problems;
  std::vector<std::string> scripts;
  for (const Figure& figure : figures) {
    const std::optional<Script> script = script_of(figure);
    if (!script) continue;
    const std::string name = figure.name + ".gp";
    write_file(folder / (figure.name + ".dat"), script->data);
    if (is_edited(folder / name)) {
      problems.push_back(fmt::format(
          "{0} has been edited, so it was not run; redraw it with 'gnuplot {0}' in its folder",
          name));
    } else {
      write_file(folder / name, signed_script(script->commands));
      scripts.push_back(name);
    }
  }
  std::vector<pid_t> processes;
  for (const std::string& script : scripts) {
    processes.push_back(start_gnuplot(folder, script));
    if (processes.back() >= 0) continue;
    processes.pop_back();
    problems.push_back(fmt::format(
        "gnuplot was not found, so there are no plots; install it (apt install gnuplot-nox), then "
        "run 'gnuplot *.gp' in {}",
        in_quotes(folder.string())));
    break;
  }
  for (std::size_t i = 0; i < processes.size(); ++i) {
    if (succeeded(processes[i])) continue;
    problems.push_back(fmt::format(
        "gnuplot could not draw {0}; to see why, run 'gnuplot {0}' in its folder", scripts[i]));
  }
  return problems;
}

}  // namespace eastsim::plot
