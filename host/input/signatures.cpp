#include "input/signatures.hpp"

#include "base/text.hpp"
#include "input/run_flags.hpp"

namespace eastsim::input {
namespace {

template <class Kind>
std::vector<Signature> signatures_of(const std::vector<Kind>& all) {
  std::vector<Signature> signatures;
  signatures.reserve(all.size());
  for (const Kind& one : all) signatures.push_back(signature_of(one));
  return signatures;
}

}  // namespace

Signature signature_of(const Experiment& experiment) {
  return {experiment.name, experiment.description,
          experiment.parameters + Parameters{sweep_parameter(experiment.parameters)} +
              run_parameters()};
}

Signature signature_of(const theory::ExactResult& result) {
  if (result.run == nullptr)
    return {"theory " + result.name, result.description, result.parameters};
  const Parameters running{folder_parameter("out",
                                            "Also keep the tables and plots in this folder. The "
                                            "same command continues an unfinished run there"),
                           threads_parameter()};
  return {"theory " + result.name, result.description,
          result.parameters + running + output_parameters()};
}

std::vector<Signature> simulation_signatures() { return signatures_of(experiments()); }
std::vector<Signature> theory_signatures() { return signatures_of(theory::exact_results()); }

Signature signature_named(const std::string& name) {
  for (Signature& signature :
       name.starts_with("theory ") ? theory_signatures() : simulation_signatures()) {
    if (signature.name == name) return std::move(signature);
  }
  throw BadInput("there is no command " + in_quotes(name));
}

}  // namespace eastsim::input
