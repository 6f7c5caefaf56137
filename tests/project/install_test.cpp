// The program away from its checkout, and the commands that the manual shows.
#include "base/text.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

class Installed : public InScratchFolder {
 protected:
  static void expect_main_job(const fs::path& prefix) {
    fs::remove_all("run");
    EXPECT_TRUE(succeeded(run({command(prefix / "bin/eastsim", "equilibrium --out run --config",
                                       {prefix / "share/doc/eastsim/examples/sweep.toml"})})));
    EXPECT_TRUE(fs::exists("run/relaxation.png")) << prefix;
  }
};

TEST_F(Installed, RunsTheMainJobAndServesAsALibrary) {
  const fs::path prefix = fs::absolute("my prefix");
  ASSERT_TRUE(succeeded(run({{EASTSIM_CMAKE, "--install", EASTSIM_BUILD, "--prefix", prefix}})));
  expect_main_job(prefix);

  ASSERT_TRUE(
      succeeded(run({{EASTSIM_CMAKE, "-S", prefix / "share/doc/eastsim/examples/library", "-B",
                      "example", "-G", "Ninja", "-DCMAKE_PREFIX_PATH=" + prefix.string()}})));
  ASSERT_TRUE(succeeded(run({{EASTSIM_CMAKE, "--build", "example"}})));
  const Finished finished = run({{"example/short_ring"}});
  EXPECT_TRUE(succeeded(finished));
  EXPECT_TRUE(mentions(finished.out, {"t = 200: P1 = 0.1", "exactly 0.1917"}));
}

TEST_F(Installed, FromTheDebAndTheTarball) {
  if (!fs::exists("/usr/bin/dpkg-deb")) GTEST_SKIP() << "this is not a Debian system";
  ASSERT_TRUE(
      succeeded(run({{EASTSIM_CPACK, "--config", fs::path(EASTSIM_BUILD) / "CPackConfig.cmake",
                      "-B", fs::absolute("packages")}})));
  fs::remove_all("packages/_CPack_Packages");
  const fs::path deb = files_in("packages", ".deb").at(0);
  EXPECT_TRUE(mentions(run({{"dpkg-deb", "--field", deb, "Depends"}}).out, {"libtbb", "libhdf5"}));
  ASSERT_TRUE(succeeded(run({{"dpkg-deb", "--extract", deb, "deb"}})));
  expect_main_job("deb/usr");

  make_folder("tarball");
  ASSERT_TRUE(succeeded(run({command("tar", "--extract --strip-components 1 -C tarball --file",
                                     {files_in("packages", ".gz").at(0)})})));
  expect_main_job("tarball");
}

using Configuring = InScratchFolder;

// The script stands for an nvcc that refuses the host's compiler.
TEST_F(Configuring, LeavesOutACudaThatCannotCompile) {
  write_file("nvcc", "#!/bin/sh\necho \"release 12.4, given $*\"\ntest \"$1\" = --version\n");
  fs::permissions("nvcc", fs::perms::owner_all);
  fs::create_symlink(EASTSIM_CXX, "my-c++");
  const auto configure = [](const std::string& cuda) {
    return run(
        {{EASTSIM_CMAKE, "-S", EASTSIM_SOURCE, "-B", "build", "-G", "Ninja", "-DEASTSIM_MPI=OFF",
          "-DEASTSIM_CUDA=" + cuda, "-DCMAKE_CUDA_COMPILER=" + fs::absolute("nvcc").string()},
         {{"CXX", fs::absolute("my-c++")}}});
  };
  const Finished automatic = configure("AUTO");
  EXPECT_TRUE(succeeded(automatic));
  EXPECT_TRUE(mentions(automatic.err, {"left out", "-ccbin", "my-c++"}));
  EXPECT_NE(configure("ON").code, 0);
}

// The script stands for a toolkit that lacks cuRAND, and has nothing else wrong.
TEST_F(Configuring, TakesTheCompilerFromCudacxxAndLeavesOutAToolkitWithoutCurand) {
  write_file("my-nvcc", "#!/bin/sh\necho \"given $*\"\n! grep curand trial.cu\n");
  fs::permissions("my-nvcc", fs::perms::owner_all);
  const Finished configured =
      run({{EASTSIM_CMAKE, "-S", EASTSIM_SOURCE, "-B", "build", "-G", "Ninja", "-DEASTSIM_MPI=OFF"},
           {{"CUDACXX", fs::absolute("my-nvcc").string() + " -my-flag"}}});
  EXPECT_TRUE(succeeded(configured));
  EXPECT_TRUE(mentions(configured.err, {"left out", "my-nvcc", "-my-flag", "cuRAND"}));
}

TEST_F(Configuring, TakesTheArchitecturesFromCudaarchs) {
  if (read_file(EASTSIM_BUILD "/CMakeCache.txt").find("EASTSIM_CUDA_THAT_WORKS") ==
      std::string::npos)
    GTEST_SKIP() << "This needs the CUDA toolkit.";
  ASSERT_TRUE(succeeded(
      run({{EASTSIM_CMAKE, "-S", EASTSIM_SOURCE, "-B", "build", "-G", "Ninja", "-DEASTSIM_MPI=OFF"},
           {{"CUDAARCHS", "80-real;90"}}})));
  const std::string rules = read_file("build/build.ninja");
  EXPECT_TRUE(rules.find("sm_80") != std::string::npos && rules.find("sm_90") != std::string::npos);
  EXPECT_EQ(rules.find("compute_75"), std::string::npos);
}

using Manual = InScratchFolder;

/// The words after the program's name, for each line of a page's code that starts with it.
Words commands_in(const fs::path& page) {
  Words lines;
  bool in_code = false;
  for (const std::string& line : split(read_file(page), '\n')) {
    if (line.starts_with("```")) in_code = !in_code;
    if (!in_code) continue;
    for (const std::string start : {"scripts/run ", "eastsim "}) {
      if (!line.starts_with(start)) continue;
      lines.push_back(line.substr(start.size(), line.find_first_of("#>") - start.size()));
    }
  }
  return lines;
}

TEST_F(Manual, TheReadmesCommandsWorkWithNoWarning) {
  const Words lines = commands_in(EASTSIM_SOURCE "/README.md");
  EXPECT_GE(lines.size(), 5U);
  for (const std::string& line : lines) {
    // The paper has a test of its own, which also allows no warning.
    const Finished finished = cli(line.starts_with("paper") ? line + " --dry-run" : line);
    EXPECT_FALSE(mentions(finished.err, {"warning"})) << line;
    EXPECT_TRUE(succeeded(finished)) << line;
    EXPECT_FALSE(finished.out.empty()) << line;
  }
  EXPECT_TRUE(fs::exists("runs/first/relaxation.png"));
}

TEST_F(Manual, GivesTheCommandOfEveryFigure) {
  write_file("recipe", "```\n" + cli("paper --scale full --dry-run").out);
  const Words recipe = commands_in("recipe");
  EXPECT_GT(recipe.size(), 10U);
  EXPECT_TRUE(mentions(read_file(EASTSIM_SOURCE "/docs/paper.md"), recipe));
}

TEST_F(Manual, DescribesEveryFlag) {
  const std::string page = read_file(EASTSIM_SOURCE "/docs/commands.md");
  for (const std::string& name : command_names()) {
    for (const std::string& line : split(cli(name + " --help").out, '\n')) {
      if (!line.starts_with("  --")) continue;
      EXPECT_TRUE(mentions(page, {split(trimmed(line), ' ')[0]})) << name;
    }
  }
}

}  // namespace
}  // namespace eastsim::test
