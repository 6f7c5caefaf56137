// Simulates a ring of ten sites, and prints its persistence beside the exact value.
#include <eastsim/eastsim.hpp>
#include <iostream>

int main(int count, char** words) try {
  const eastsim::Settings ring{
      .numbers = {{"eps", {0.3}}, {"sites", {10}}, {"times", {1, 20, 200}}}};
  eastsim::Request request{.experiment = "equilibrium", .settings = ring, .seed = 7};
  request.settings.numbers["replicas"] = {20000};

  const eastsim::Result result =
      eastsim::simulate(request, {.out = count > 1 ? words[1] : "runs/short-ring"});
  const eastsim::Table& simulated = eastsim::table_named(result.tables, "relaxation");
  const eastsim::Table exact = eastsim::exact("ring", ring);
  for (std::size_t row = 0; row < exact.rows.size(); ++row) {
    std::cout << "t = " << exact.number(row, "t") << ": P1 = " << simulated.number(row, "P1")
              << " +- " << simulated.number(row, "P1_err") << ", exactly "
              << exact.number(row, "P1") << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
