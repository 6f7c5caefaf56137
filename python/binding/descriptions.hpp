// The descriptions of commands and of figures, as Python can read them.
#pragma once

#include <nanobind/nanobind.h>

namespace eastsim::python {

void bind_commands(nanobind::module_& module);
void bind_figures(nanobind::module_& module);

}  // namespace eastsim::python
