#include "input/run_flags.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "input/numbers.hpp"
#include "platform/launch.hpp"

namespace eastsim::input {
namespace {

Parameter text_parameter(std::string name, std::string help, std::string placeholder,
                         std::string accepts) {
  return {.name = std::move(name),
          .kind = Kind::text,
          .help = std::move(help),
          .words = {std::move(placeholder), std::move(accepts)}};
}

Parameter duration_parameter(std::string name, std::string help) {
  return text_parameter(std::move(name), std::move(help), "TIME",
                        "a duration such as 90s, 30m, 12h or 7d");
}

Parameter shard_parameter() {
  return text_parameter(
      "shard",
      "Do only part I of N, counting from 0, so that the jobs of an array can share one folder",
      "I/N", "I/N with I from 0 to N - 1, and N up to 1000000");
}

void read_duration(const Settings& settings, const std::string& name, double& seconds) {
  if (!has(settings, name)) return;
  const std::optional<double> value = parse_duration(settings.words.at(name));
  if (!value) throw duration_parameter(name, "").refusal(in_quotes(settings.words.at(name)));
  seconds = *value;
}

void read_shard(const std::string& text, RunOptions& options) {
  const std::vector<std::string> parts = split(text, '/');
  const std::uint64_t shards = parts.size() == 2 ? parse_count(parts[1]).value_or(0) : 0;
  const std::uint64_t shard = parse_count(parts[0]).value_or(shards);
  if (shard >= shards || shards > 1'000'000) throw shard_parameter().refusal(in_quotes(text));
  options.shard = static_cast<unsigned>(shard);
  options.shards = static_cast<unsigned>(shards);
}

}  // namespace

Parameter folder_parameter(std::string name, std::string help) {
  return text_parameter(std::move(name), std::move(help), "DIR", "a folder");
}

Parameter seed_parameter() {
  return text_parameter(
      "seed", "The seed of the random numbers, by default 1. The same seed gives the same results",
      "N", "a whole number from 0 to 2^64 - 1");
}

Parameter threads_parameter() {
  return {"threads", Kind::count, "The number of CPU threads, by default one for each core", 1,
          1024};
}

Parameters output_parameters() {
  return {{"quiet", Kind::toggle, "Print no progress messages"},
          {"no-plot", Kind::toggle, "Draw no plots"}};
}

Parameters machine_parameters() {
  return {
      {.name = "backend",
       .kind = Kind::choice,
       .help =
           "The default, auto, takes the CPU and any GPUs that would help. cuda takes only GPUs",
       .words = {"auto", "cpu", "cuda"}},
      threads_parameter(),
      {"devices", Kind::counts,
       "The numbers of the GPUs to use, as 'eastsim devices' lists them. The default is all", 0,
       1023},
      duration_parameter("time-limit",
                         "Save the work and stop after this long, such as 90s, 30m or 12h. The "
                         "same command then continues")};
}

Parameters batch_job_parameters() {
  return {duration_parameter(
              "checkpoint-every",
              "How often to save unfinished work in case of a crash, by default every 10m"),
          shard_parameter(),
          text_parameter("config",
                         "Read flags from this TOML file. Those on the command line override it",
                         "FILE", "a TOML file"),
          {"dry-run", Kind::toggle,
           "Run nothing, and print the estimated time, memory and disk space"}};
}

Parameters run_parameters() {
  return Parameters{folder_parameter("out",
                                     "The folder for the tables, plots and data. If it holds an "
                                     "unfinished run, the same command continues it"),
                    seed_parameter()} +
         machine_parameters() + batch_job_parameters() + output_parameters();
}

std::uint64_t seed_of(const Settings& settings) {
  if (!has(settings, "seed")) return 1;
  const std::optional<std::uint64_t> seed = parse_count(settings.words.at("seed"));
  if (!seed) throw seed_parameter().refusal(in_quotes(settings.words.at("seed")));
  return *seed;
}

Settings without_run_flags(Settings settings) {
  for (const Parameter& parameter : run_parameters()) {
    settings.numbers.erase(parameter.name);
    settings.words.erase(parameter.name);
  }
  return settings;
}

Request request_of(const std::string& experiment, const Settings& settings) {
  return {experiment, without_run_flags(settings), seed_of(settings)};
}

RunOptions run_options(const Settings& settings) {
  RunOptions options;
  if (has(settings, "out")) options.out = settings.words.at("out");
  if (has(settings, "backend")) options.backend = lower_case(settings.words.at("backend"));
  if (has(settings, "threads")) options.threads = count(settings, "threads");
  if (has(settings, "devices")) {
    for (const double index : settings.numbers.at("devices"))
      options.devices.push_back(static_cast<int>(index));
  }
  if (has(settings, "shard")) read_shard(settings.words.at("shard"), options);
  // Tasks of srun that each name their shard need no MPI. Under mpirun, they may all name one.
  options.join_ranks = !has(settings, "shard") || Launch::from_environment().launcher == "mpirun";
  read_duration(settings, "time-limit", options.time_limit);
  read_duration(settings, "checkpoint-every", options.checkpoint_every);
  options.plots = !has(settings, "no-plot");
  return options;
}

}  // namespace eastsim::input
