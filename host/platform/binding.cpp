#include "platform/binding.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <thread>

#include "base/files.hpp"
#include "base/text.hpp"

namespace eastsim {
namespace {

using Directives = std::vector<std::string>;

/// What the directives say about the binding. If two of them disagree, the value that comes later
/// here wins.
enum class Choice { none, perhaps, binding, one_set_for_all };

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

fs::path about(pid_t process, const char* what) {
  return fmt::format("/proc/{}/{}", process, what);
}

Directives parts_of(const fs::path& file, char separator) {
  Directives parts;
  std::ifstream stream(file);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

std::string name_of(pid_t process) {
  const Directives lines = parts_of(about(process, "comm"), '\n');
  return lines.empty() ? "" : lines[0];
}

/// Returns zero if the parent is not known.
pid_t parent_of(pid_t process) {
  for (const std::string& line : parts_of(about(process, "status"), '\n')) {
    if (line.starts_with("PPid:")) return static_cast<pid_t>(std::strtol(&line[5], nullptr, 10));
  }
  return 0;
}

/// Returns an empty set if the cores are not known.
cpu_set_t affinity_of(pid_t process) {
  cpu_set_t cores{};
  sched_getaffinity(process, sizeof cores, &cores);
  return cores;
}

bool has_any(const std::string& text, std::initializer_list<const char*> parts) {
  return std::ranges::any_of(
      parts, [&](const char* part) { return text.find(part) != std::string::npos; });
}

/// The ancestor that is mpirun or its daemon, and the process that it started.
struct Lineage {
  Lineage() {
    for (; (launcher = parent_of(child)) != 0; child = launcher) {
      name = name_of(launcher);
      for (const char* known : {"mpirun", "mpiexec", "orte", "prte"}) {
        if (name.starts_with(known)) return;
      }
    }
  }

  /// A wrapper such as taskset leaves no trace but the name of the program that mpirun started.
  [[nodiscard]] bool may_have_narrowed() const {
    constexpr std::size_t kLongestName = 15;
    const cpu_set_t own = affinity_of(0);
    const cpu_set_t given = affinity_of(child);
    return name_of(child) != program.substr(0, kLongestName) || !CPU_EQUAL(&own, &given);
  }

  /// Open MPI 4 hands its flags on as variables. Open MPI 5 does not, so on the other nodes nothing
  /// tells of them.
  [[nodiscard]] bool hides_flags() const { return name == "prted" || name == "prte"; }

  pid_t child = getpid();
  pid_t launcher = 0;
  std::string name;
  std::string program = fs::path(environment("OMPI_COMMAND")).filename();
};

/// Reads mpirun's flags, the MCA parameters in the environment, and those in the usual files.
Directives directives_to(const Lineage& lineage) {
  Directives all;
  const Directives words = parts_of(about(lineage.launcher, "cmdline"), '\0');
  bool is_flag = true;
  for (std::size_t i = 1; i < words.size() && lineage.name != "orted"; ++i) {
    is_flag = words[i] == ":" || (is_flag && fs::path(words[i]).filename() != lineage.program);
    if (is_flag) all.push_back(words[i]);
  }
  for (const std::string& variable : parts_of(about(getpid(), "environ"), '\0')) {
    const std::string name = variable.substr(0, variable.find('='));
    if (has_any(name, {"_MCA_hwloc", "_MCA_rmaps", "_MCA_orte_rankfile"})) all.push_back(variable);
  }
  std::error_code ignored;
  const fs::path home = environment("HOME");
  const fs::path etc =
      fs::read_symlink(about(lineage.launcher, "exe"), ignored).parent_path() / "../etc";
  for (const fs::path& file : {home / ".openmpi/mca-params.conf", home / ".prte/mca-params.conf",
                               etc / "openmpi-mca-params.conf", etc / "prte-mca-params.conf",
                               fs::path("/etc/openmpi/openmpi-mca-params.conf")}) {
    for (const std::string& line : parts_of(file, '\n'))
      all.push_back(line.substr(0, line.find('#')));
  }
  return all;
}

Choice choice_in(const std::string& directive) {
  const std::string text = as_identifier(lower_case(directive));
  const std::string flag = text.substr(std::min(text.size(), text.find_first_not_of('_')));
  if (has_any(text, {"cpu_set", "cpu_list", "pe_list", "slot_list"}))
    return Choice::one_set_for_all;
  if (has_any(text, {"bind", ":pe=", "cpus_per", "rankfile", "rank_file"}) || flag == "rf")
    return Choice::binding;
  const bool names_a_file = flag == "app" || flag == "tune" || flag == "am";
  return has_any(text, {"map_by", "mapby", "mapping_policy", "socket", "param_file"}) ||
                 names_a_file
             ? Choice::perhaps
             : Choice::none;
}

}  // namespace

unsigned bound_cores() {
  const cpu_set_t own = affinity_of(0);
  return CPU_COUNT(&own) != 0 ? CPU_COUNT(&own) : std::max(1U, std::thread::hardware_concurrency());
}

Cores cores_under_mpirun(RankIndex on_node) {
  const Lineage lineage;
  if (lineage.launcher == 0)
    return {bound_cores(), std::max(bound_cores(), std::thread::hardware_concurrency())};
  Choice choice =
      lineage.hides_flags() || lineage.may_have_narrowed() ? Choice::perhaps : Choice::none;
  for (const std::string& directive : directives_to(lineage))
    choice = std::max(choice, choice_in(directive));
  const cpu_set_t all = affinity_of(lineage.launcher);
  if (choice == Choice::none) sched_setaffinity(0, sizeof all, &all);
  const unsigned bound = bound_cores();
  Cores cores{bound, choice == Choice::one_set_for_all
                         ? bound
                         : std::max<unsigned>(bound, CPU_COUNT(&all))};
  if (choice == Choice::perhaps && on_node.index == 0 &&
      2 * bound * on_node.count <= cores.of_ranks) {
    cores.warning = fmt::format(
        "this node's ranks are bound to {} of its {} cores, and keep to them; to use all, give "
        "mpirun --bind-to none",
        bound * on_node.count, cores.of_ranks);
  }
  return cores;
}

}  // namespace eastsim
