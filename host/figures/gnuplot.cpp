// gnuplot is given only file names of our own. The folder's name, whatever it is, is an argument of
// a fixed shell command, and reaches nothing that could evaluate it.
#include "figures/gnuplot.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <list>
#include <set>
#include <sstream>

#include "base/files.hpp"
#include "figures/script.hpp"

namespace eastsim::plot {
namespace {

std::string signed_script(const std::string& commands) {
  return fmt::format(
      "# Run gnuplot on this file, in its folder. Once you edit it, eastsim leaves it be. "
      "({:08x})\n{}",
      checksum(commands), commands);
}

bool is_edited(const fs::path& path) {
  std::ostringstream content;
  if (!(content << std::ifstream(path).rdbuf())) return false;
  const std::string text = content.str();
  return text != signed_script(text.substr(text.find('\n') + 1));
}

bool is_our_data(const std::string& start) {
  return start == "# index 0: x, y," || start == kImageHeading.substr(0, 16);
}

constexpr int kNotFound = 127;
constexpr std::size_t kMostAtOnce = 12;

/// Draws one figure in a temporary folder, which is removed with this object.
class Gnuplot {
 public:
  Gnuplot(const fs::path& folder, std::string name, const Script& script)
      : name_(std::move(name)), stage_(temporary_name(fs::absolute(folder) / name_)) {
    make_folder(stage_);
    std::ofstream(stage_ / (name_ + ".dat")) << script.data;
    std::ofstream(stage_ / "script") << script.commands;
    whole_ = fs::file_size(stage_ / (name_ + ".dat")) == script.data.size();
    std::array<std::string, 4> words{"sh", "-c",
                                     "cd \"$0\" && exec gnuplot --default-settings script", stage_};
    const std::array<char*, 5> arguments{words[0].data(), words[1].data(), words[2].data(),
                                         words[3].data(), nullptr};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
      posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
    }
    if (posix_spawn(&process_, "/bin/sh", &actions, nullptr, arguments.data(), environ) != 0)
      process_ = -1;
    posix_spawn_file_actions_destroy(&actions);
  }
  Gnuplot(const Gnuplot&) = delete;
  Gnuplot& operator=(const Gnuplot&) = delete;

  ~Gnuplot() {
    wait();
    std::error_code ignored;
    fs::remove_all(stage_, ignored);
  }

  [[nodiscard]] const std::string& name() const { return name_; }

  /// Waits for gnuplot, and returns its exit code.
  int wait() {
    int status = 0;
    if (process_ < 0) return kNotFound;
    while (waitpid(process_, &status, 0) < 0 && errno == EINTR) {
    }
    process_ = -1;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 1;
  }

  /// Moves the pictures to `folder`. Returns false if one is cut short, which gnuplot does not
  /// report on a full disk.
  [[nodiscard]] bool deliver(const fs::path& folder) const {
    const auto picture = [&](const char* kind) {
      return fs::exists(stage_ / (name_ + kind)) ? read_file(stage_ / (name_ + kind)) : "";
    };
    if (const std::string gif = picture(".gif"); whole_ && gif.ends_with(';')) {
      write_file(folder / (name_ + ".gif"), gif);
      return true;
    }
    const std::string png = picture(".png");
    const std::string pdf = picture(".pdf");
    if (!whole_ || !png.ends_with("IEND\xAE\x42\x60\x82") || !pdf.ends_with("%%EOF\n"))
      return false;
    write_file(folder / (name_ + ".png"), png);
    write_file(folder / (name_ + ".pdf"), pdf);
    return true;
  }

 private:
  std::string name_;
  fs::path stage_;
  bool whole_ = false;
  pid_t process_ = -1;
};

void remove_or_throw(const fs::path& path) {
  std::error_code error;
  fs::remove(path, error);
  if (error) throw std::system_error(error, "cannot remove " + in_quotes(path.string()));
}

}  // namespace

Drawing draw(const Figures& figures, const fs::path& folder) {
  Drawing drawing;
  std::list<Gnuplot> running;
  bool found = true;
  const auto finish_first = [&] {
    Gnuplot& gnuplot = running.front();
    const int code = gnuplot.wait();
    if (code == 0 && gnuplot.deliver(folder)) {
      drawing.drawn.push_back(gnuplot.name());
    } else if (code == kNotFound) {
      found = false;
    } else {
      drawing.problems.push_back(fmt::format(
          "gnuplot could not draw {0}.gp; to see why, run 'gnuplot {0}.gp' in its folder",
          gnuplot.name()));
    }
    running.pop_front();
  };
  for (const Figure& figure : figures) {
    const std::optional<Script> script = script_of(figure);
    if (!script) continue;
    const std::string name = figure.name + ".gp";
    write_file(folder / (figure.name + ".dat"), script->data);
    if (is_edited(folder / name)) {
      drawing.problems.push_back(fmt::format(
          "{0} has been edited, so it was not run; redraw it with 'gnuplot {0}' in its folder",
          name));
      continue;
    }
    write_file(folder / name, signed_script(script->commands));
    if (running.size() == kMostAtOnce) finish_first();
    running.emplace_back(folder, figure.name, *script);
  }
  while (!running.empty()) finish_first();
  if (!found) {
    drawing.problems.push_back(fmt::format(
        "gnuplot was not found, so there are no plots; install it (apt install gnuplot-nox), then "
        "run 'gnuplot *.gp' in {}",
        in_quotes(folder.string())));
  }
  return drawing;
}

std::vector<std::string> withdraw(const fs::path& folder) {
  std::set<std::string> names;
  for (const fs::path& path : fs::directory_iterator(folder)) {
    try {
      const bool ours = path.extension() == ".dat" ? is_our_data(read_file(path, 16))
                                                   : path.extension() == ".gp" && !is_edited(path);
      if (ours) names.insert(path.stem());
    } catch (const std::system_error&) {
      // Without locks, another shard may be doing the same.
      if (fs::exists(path)) throw;
    }
  }
  std::vector<std::string> notes;
  for (const std::string& name : names) {
    const bool edited = is_edited(folder / (name + ".gp"));
    for (const std::string kind : {".png", ".pdf", ".gif"}) {
      if (!edited) {
        remove_or_throw(folder / (name + kind));
      } else if (fs::exists(folder / (name + kind))) {
        fs::rename(folder / (name + kind), folder / fmt::format("{}.out-of-date{}", name, kind));
        notes.push_back(fmt::format(
            "{0}{1} no longer shows the tables, and is now {0}.out-of-date{1}", name, kind));
      }
    }
    if (!edited) remove_or_throw(folder / (name + ".gp"));
    remove_or_throw(folder / (name + ".dat"));
  }
  return notes;
}

}  // namespace eastsim::plot
